package tagging

import (
	"cmp"
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A Target is a component as a commit of the root has it, with what the workspace has of it.
type Target struct {
	*workspace.Component
	// Today is the component as the files on disk have it. It is nil unless that is checked out.
	Today *workspace.Component
	// Commit is the pin, without any carried patches. It is "" if there is none, or the tree lacks it.
	Commit vcs.Revision
	// IsPinned is false if the component follows a branch, or lies in a subproject that does.
	IsPinned bool
	Depth    int
}

// Git returns the repository that a tag goes into, or else why there is none.
func (t *Target) Git() (repo *git.Repository, whyNot string) {
	if t.Today == nil {
		return nil, "it is not checked out"
	}
	repo, isGit := git.From(t.Today.Repo)
	switch {
	case !isGit:
		return nil, "it is a Bazaar tree"
	case !t.IsPinned:
		return nil, "it has no pin"
	}
	return repo, ""
}

// Tagged returns the object of the component's tag of that name, if that is at the pin, and else "". One that is
// elsewhere has nothing to do with the root's tag.
func (t *Target) Tagged(ctx context.Context, name string) vcs.Revision {
	repo, _ := t.Git()
	if repo == nil {
		return ""
	}
	if commit, _ := repo.TagTarget(ctx, name); commit == "" || commit != t.Commit {
		return ""
	}
	object, _ := repo.TagObject(ctx, name)
	return object
}

// A Finder finds the components of a commit of the root in the workspace. Unlike Survey.ContentsAt it clones nothing.
type Finder struct {
	Workspace *workspace.Workspace
	Revisions *workspace.RevisionReader
	// Fetches downloads a pin that its tree lacks.
	Fetches bool
}

// Targets lists the components, with those of the subprojects that are checked out, outer ones first.
func (f Finder) Targets(ctx context.Context, commit vcs.Revision) ([]*Target, error) {
	root, err := f.Revisions.Project(ctx, nil, f.Workspace.Repo, commit)
	if err != nil {
		return nil, err
	}
	targets := f.targetsIn(root, 0, true)
	for i := 0; i < len(targets); i++ {
		t := targets[i]
		inner, err := f.open(ctx, t)
		if err != nil {
			return nil, &refusal.Error{Summary: "a component of " + commit.Short() + " cannot be read", Reasons: []refusal.Reason{refusal.Because(t.Path, err)}}
		}
		targets = append(targets, f.targetsIn(inner, t.Depth+1, t.IsPinned)...)
	}
	return targets, nil
}

func (f Finder) targetsIn(project *workspace.Project, depth int, isPinned bool) (targets []*Target) {
	if project == nil {
		return nil
	}
	for _, c := range project.Components {
		t := &Target{Component: c, Depth: depth, IsPinned: isPinned && c.Wanted != ""}
		if today := f.Revisions.Today(c.ID); today != nil && today.Repo != nil {
			t.Today = today
		}
		targets = append(targets, t)
	}
	return targets
}

// open sets the target's commit, and returns the project that it is there, if any.
func (f Finder) open(ctx context.Context, t *Target) (_ *workspace.Project, err error) {
	if t.Today == nil {
		return nil, nil
	}
	repo := t.Today.Repo
	if t.Wanted == "" {
		if t.Today.Sub == nil || t.Today.Sub.Position.Revision == "" {
			return nil, nil
		}
		return f.Revisions.Project(ctx, t.Component, repo, t.Today.Sub.Position.Revision)
	}
	if t.Commit, err = repo.Resolve(ctx, t.Wanted); errors.Is(err, vcs.ErrUnknownRevision) {
		if !f.Fetches {
			return nil, nil
		}
		if _, t.Commit, err = f.Revisions.Find(ctx, t.Component, t.Wanted); errors.Is(err, vcs.ErrUnknownRevision) {
			return nil, vcs.RefuseUnpublished(t.Wanted)
		}
	}
	if err != nil {
		return nil, err
	}
	// A patch may change a subproject's pins. If the patches do not apply, the pin is still there to be tagged.
	patched, _ := t.WithPatches(ctx, repo, t.Commit)
	return f.Revisions.Project(ctx, t.Component, repo, cmp.Or(patched, t.Commit))
}
