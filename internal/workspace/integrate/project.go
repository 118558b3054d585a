package integrate

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// Projects returns a project of the workspace as it is checked out, or nil if the tree with that id
// holds none that can be read. It is asked only when both sides changed a snapshot.
type Projects func(ctx context.Context, id state.ID) *Project

// A Project is what a Joiner needs to know of the root, or of a subproject.
type Project struct {
	ID   state.ID
	Repo vcs.Repository
	// SnapshotFile names the snapshot in messages.
	SnapshotFile string
	Style        snapshot.Style
	// Components holds them by name.
	Components map[string]*Component
}

// A Component is one that a Project lists.
type Component struct {
	ID     state.ID
	Config *meta.Component
	// Path is for reports, and Dir for commands that the user can type.
	Path, Dir string
	// Repo is nil when the component is not checked out.
	Repo vcs.Repository
	// Held lists the patches that the user has sent or kept there.
	Held func() ([]HeldPatch, error)
	// Mainline returns the tip of the branch that others take the component from, as last fetched, or "".
	Mainline func(ctx context.Context) vcs.Revision
	// Fetch downloads a revision, or for "" that branch, or returns vcs.ErrUnknownRevision.
	Fetch func(ctx context.Context, rev vcs.Revision) error
}
