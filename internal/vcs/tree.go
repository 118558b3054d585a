package vcs

import (
	"context"
)

// Tree reads the state of the working tree.
type Tree interface {
	// Position says what is checked out. No process.
	Position(ctx context.Context) (Position, error)
	// Underway names the operation that the user has not finished ("merge", "rebase", "am",
	// "cherry-pick", "revert", "bisect"), or returns "". No process.
	Underway(ctx context.Context) string
	// Locks lists, by absolute path, the lock files that would stop a move. No process.
	Locks() []string
	// Changes lists what is staged, changed or untracked, in path order; an untracked directory is
	// one entry that ends in a slash. Ignored files, and what Exclude hides, are left out.
	Changes(ctx context.Context) ([]Change, error)
	// Work counts what may exist only in this repository or its submodules. If all that it finds could
	// have been fetched without us, as tags and notes can, it asks the remotes. It writes nothing.
	Work(ctx context.Context) (Work, error)
	// Tracks reports whether path is a versioned file or link.
	Tracks(ctx context.Context, path string) (bool, error)
	// Versioned returns the files, links and submodules at and below path, in any spelling that some
	// file system takes for it.
	Versioned(ctx context.Context, path string) (map[string]Entry, error)
	// Pointers lists the files, in submodules too, that hold a git-lfs pointer though the settings ask for their content.
	// No process unless there are any.
	Pointers(ctx context.Context) ([]Pointer, error)
	// Conflict returns the three versions of a file that a merge left unsettled, or nil. No process
	// unless there is a conflict.
	Conflict(ctx context.Context, path string) (*Sides, error)
}

// A Position is what a tree has checked out.
type Position struct {
	// Revision is empty before the first commit.
	Revision Revision `json:"revision"`
	// Branch is empty on a detached HEAD, and in a system whose trees have only one branch.
	Branch string `json:"branch,omitempty"`
}

// A Change is one file that differs from what is checked out. A rename is two of them.
type Change struct {
	Path                                    string
	Staged, Unstaged, Untracked, Conflicted bool
}

// A Pointer is a file that git-lfs has not filled in. Both paths start at the tree, and Submodule may be empty.
type Pointer struct {
	Path, Submodule string
}

// Sides are the versions of a file in a merge. One that does not exist is nil.
type Sides struct {
	Base, This, Other []byte
}
