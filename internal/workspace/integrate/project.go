package integrate

import (
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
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
	// Style is nil for a project that has no snapshot now, and may get one from the other side.
	Style *snapshot.Style
	// JoinsGitlinks is set if its submodules are components, in each revision that has no project.cfg.
	JoinsGitlinks bool
	// CarrySubmodules is handed on to vcs.Join.
	CarrySubmodules func(was, now vcs.SubmoduleList, config []byte) ([]byte, error)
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

// joinsGitlinks reports whether a join of these revisions, the two sides first, has pins that are gitlinks.
func (j *Joiner) joinsGitlinks(ctx context.Context, id state.ID, repo vcs.Repository, revisions ...vcs.Revision) bool {
	has := func(revision vcs.Revision, file string) bool { return vcs.HasFile(ctx, repo, revision, file) }
	if vcs.SuperprojectOf(repo) == nil {
		return false
	}
	if has(revisions[0], meta.ConfigPath) != has(revisions[1], meta.ConfigPath) {
		// One side may have deleted .gitmodules with its last submodule.
		base, _ := vcs.SuperprojectOf(repo).ForkPoint(ctx, revisions[0], revisions[1])
		revisions = append(revisions, base)
	}
	if !slices.ContainsFunc(revisions, func(revision vcs.Revision) bool {
		return revision != "" && has(revision, workspace.SubmodulesFile) && !has(revision, meta.ConfigPath)
	}) {
		return false
	}
	project := j.projects(ctx, id)
	return project != nil && project.JoinsGitlinks
}

// fetch gets the pins that are not here. orElse ends the advice for one that no remote has.
func (c *Component) fetch(ctx context.Context, orElse string, pins ...vcs.Revision) error {
	for _, pin := range pins {
		_, err := c.Repo.Resolve(ctx, string(pin))
		if errors.Is(err, vcs.ErrUnknownRevision) {
			err = c.Fetch(ctx, pin)
		}
		if errors.Is(err, vcs.ErrUnknownRevision) {
			return refusal.New("no remote has "+pin.Short(), vcs.NeverPublished+orElse)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
