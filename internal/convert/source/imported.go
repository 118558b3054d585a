package source

import (
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/meta"
)

// This file has what import and package live share in getting a repository that a manifest imports from.

// RemoteOf checks such a project as a stranger's, and returns where to fetch it. A relative URL starts at base.
func RemoteOf(project convert.Entry, base string) (vcs.Source, error) {
	if err := convert.Check(project); err != nil {
		return vcs.Source{}, err
	}
	url, err := project.ResolveURL(base)
	return vcs.Source{URL: url, Branch: project.Branch, Depth: project.Depth}, err
}

// TempClones stand in for the projects that have no clone in the workspace, while a manifest is read.
type TempClones struct {
	clones []*vcs.TempClone
}

// Clone returns the pin or, with none, the branch's tip. It goes through the cache, so that the checkout which
// follows downloads nothing twice.
func (t *TempClones) Clone(ctx context.Context, system *git.System, from vcs.Source, pin vcs.Revision) (*git.Repository, vcs.Revision, error) {
	clone, err := system.CloneTemp(ctx, from, string(pin))
	if clone == nil {
		return nil, "", err
	}
	t.clones = append(t.clones, clone)
	repo, _ := git.From(clone.Repo)
	return repo, clone.Revision, err
}

// Close removes them.
func (t *TempClones) Close() {
	for _, clone := range t.clones {
		_ = clone.Close()
	}
}

// CannotOpen words a failure to get the project that a manifest imports from.
func CannotOpen(project convert.Entry, err error) error {
	problem := &meta.Problem{At: project.At, Cause: "cannot read what " + project.Name + " imports: " + err.Error()}
	problem.Fix = vcs.Advice{
		vcs.Refused: vcs.CheckAccess(meta.Git, project.URL),
		vcs.Offline: vcs.GoOnline + ", or put a clone of that project at " + project.Path,
	}.For(err)
	if errors.Is(err, vcs.ErrUnknownRevision) {
		problem.Cause = "cannot read what " + project.Name + " imports: " + project.URL + " has no revision " + project.Target()
		problem.Fix = "see what it has: " + vcs.Probe(meta.Git, project.URL)
	}
	return problem
}
