package workflow

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/releaser"
	"github.com/scmproj/git-scmproj/internal/resolver"
	"github.com/scmproj/git-scmproj/internal/version"
)

// Release releases a version of the library that dir lies in, and offers it to the registry of the
// command line, if there is one.
func (v Versions) Release(ctx context.Context, env engine.Env, dir string, number version.Version, dryRun bool) (*releaser.Plan, error) {
	repo, _ := v.Git.Around(dir)
	if repo == nil {
		return nil, refusal.New("there is no git repository here or above", "run it in the library to release")
	}
	w, err := engine.OpenAt(ctx, env, repo.Dir())
	if err != nil {
		return nil, err
	}
	w.Cwd = dir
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
