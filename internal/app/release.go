package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/publish"
	"github.com/scmproj/git-scmproj/internal/deps/release"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// Release tags a version of the library that Dir lies in, and offers it to registry unless that is empty.
func (a *App) Release(ctx context.Context, number version.Version, registry string) (plan *release.Plan, err error) {
	var solving SolveOptions
	if registry != "" {
		solving.Registries = []string{registry}
	}
	v := a.versions(solving)
	repo, w, err := v.OpenLibrary(ctx, a.env(), a.Dir)
	if err != nil {
		return nil, err
	}
	vouch := func(ctx context.Context, commit vcs.Revision) error {
		return publish.VouchForTag(ctx, w, repo, commit, publish.Options{Selection: a.Selection, DryRun: a.DryRun})
	}
	release := func(w *engine.Writer) (*release.Plan, error) {
		return v.Release(ctx, w, release.Library{Repo: repo, Vouch: vouch}, number, a.DryRun)
	}
	if workspace.ConfigPathIn(w.Top) == "" {
		// A library that is in no project has no lock and no log, and gets none.
		plan, err = release(a.writer(w))
	} else {
		plan, err = operate(ctx, a.writer(w), a.operation("release"), release)
	}
	if err != nil {
		return nil, err
	}
	for _, warning := range plan.Warnings {
		a.warn(warning)
	}
	return plan, nil
}
