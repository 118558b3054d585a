package workflow

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/releaser"
	"github.com/scmproj/git-scmproj/internal/resolver"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/version"
)

// OpenLibrary returns the git repository that dir lies in, and its workspace.
func (v Versions) OpenLibrary(ctx context.Context, env engine.Env, dir string) (*git.Repository, *engine.Workspace, error) {
	repo, _ := v.Git.Around(dir)
	if repo == nil {
		return nil, nil, refusal.New("there is no git repository here or above", "run it in the library to release")
	}
	w, err := engine.OpenAt(ctx, env, repo.Dir())
	if err != nil {
		return nil, nil, err
	}
	w.Cwd = dir
	return repo, w, nil
}

// Release releases a version of a library, and offers it to the registry of the command line, if there is one.
func (v Versions) Release(ctx context.Context, w *engine.Workspace, repo *git.Repository, number version.Version, dryRun bool) (*releaser.Plan, error) {
	return Consult(ctx, v, w, func(r *resolver.Resolver) (*releaser.Plan, error) {
		library := releaser.Library{Git: v.Git, Repo: repo}
		plan, err := library.Prepare(ctx, number)
		if err == nil && len(v.Registries) > 0 {
			err = plan.Offer(ctx, r.Registries, r.Registries.Sources[0])
		}
		if err == nil && !dryRun {
			err = plan.Run(ctx)
		}
		return plan, err
	})
}
