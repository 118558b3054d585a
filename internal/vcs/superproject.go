package vcs

import (
	"context"

	"github.com/scmproj/git-scmproj/snapshot"
)

// A Gitlink is a submodule as a revision has it.
type Gitlink struct {
	// Name is the one in .gitmodules, as a component can have it.
	Name, Path string
	Revision   Revision
}

// A SubmoduleList is the .gitmodules of a revision, with the paths of the entries that have a gitlink.
type SubmoduleList struct {
	Text  []byte
	Paths []string
}

// WestBookmark is the branch that west keeps at the revision which its manifest gives, and reads imports from.
const WestBookmark = "manifest-rev"

// A Superproject can pin other repositories as submodules, and knows what other tools leave in one. Only git is one.
type Superproject interface {
	// Gitlinks lists the submodules that have both an entry in rev's .gitmodules and a commit. As a rule, no process.
	Gitlinks(ctx context.Context, rev Revision) ([]Gitlink, error)
	// GitlinksAt returns the commit of each of these paths that is a submodule in rev or, for "", in the index.
	// One that a merge has left unsettled is a *ConflictError.
	GitlinksAt(ctx context.Context, rev Revision, paths []string) (map[string]Revision, error)
	// StageGitlinks gives these paths these commits in the index, and with "" removes one.
	StageGitlinks(ctx context.Context, links map[string]Revision) error
	// LastMoved returns when HEAD last moved, or 0. LeftSince lists the commits that a checkout, pull or merge has
	// taken it away from since then. Neither starts a process.
	LastMoved() (seconds int64)
	LeftSince(seconds int64) []Revision
	// OwnPointers is Pointers without those in submodules.
	OwnPointers(ctx context.Context) ([]Pointer, error)
	// ForkPoint returns the newest commit that rev shares with the others, or "".
	ForkPoint(ctx context.Context, rev Revision, others ...Revision) (Revision, error)
	// IsGuarded reports whether the repository has held components of a project.cfg, whichever revision it is at now.
	IsGuarded() bool
	// Bookmark returns where WestBookmark is, or "". SetBookmark moves it, unless it is checked out.
	Bookmark(ctx context.Context) Revision
	SetBookmark(ctx context.Context, rev Revision) error
	// LastSeen is Tip that also knows what another tool fetched. It returns "" for a name that never was.
	LastSeen(ctx context.Context, from Source) Revision
}

// SuperprojectOf returns nil for a system that is none.
func SuperprojectOf(repo Repository) Superproject {
	superproject, _ := repo.(Superproject)
	return superproject
}

// PinsOf returns the commits of the links, by name.
func PinsOf(links []Gitlink) snapshot.Pins {
	pins := make(snapshot.Pins, len(links))
	for _, link := range links {
		pins[link.Name] = link.Revision
	}
	return pins
}
