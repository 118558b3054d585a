package vcs

import (
	"context"
)

// Committer records the user's changes.
type Committer interface {
	Recorder
	// Stage makes the next commit hold these files as they are on disk, or their removal, and marks
	// any conflict in them as settled.
	Stage(ctx context.Context, paths ...string) error
	// Commit commits as the system's own command would, with the user's name, hooks and signature,
	// and concludes a merge that is under way. It returns what the hooks printed.
	Commit(ctx context.Context, c NewCommit) (said string, err error)
	// CheckIdentity refuses if the system does not know whose name to put on a commit.
	CheckIdentity(ctx context.Context) error
}

// A NewCommit holds what Changes calls Staged. Where there is no staging, every change to a
// versioned file counts as that.
type NewCommit struct {
	Message string
	// All adds the Unstaged changes.
	All bool
	// Only, unless empty, limits the commit to these versioned files, as they are on disk.
	Only []string
	// SignOff adds the user's Signed-off-by. Amend replaces the last commit, and is only for git.
	SignOff, Amend bool
}
