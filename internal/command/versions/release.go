package versions

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/deps/release"
	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// OpenLibrary returns the git repository that dir lies in, and its workspace.
func (ch Chooser) OpenLibrary(ctx context.Context, env workspace.Env, dir string) (*git.Repository, *workspace.Workspace, error) {
	repo, _ := ch.Git.Around(dir)
	if repo == nil {
		return nil, nil, refusal.New("there is no git repository here or above", "run it in the library to release")
	}
	w, err := workspace.OpenAt(ctx, env, repo.Dir())
	if err != nil {
		return nil, nil, err
	}
	w.Cwd = dir
	return repo, w, nil
}

// Release releases a version of a library, and offers it to the registry of the command line, if there is one.
func (ch Chooser) Release(ctx context.Context, w *engine.Writer, library release.Library, number version.Version, dryRun bool) (*release.Plan, error) {
	return Consult(ctx, ch, w.Workspace, func(r *resolver.Resolver) (*release.Plan, error) {
		library.Place, library.Git = w.Place("."), ch.Git
		plan, err := library.Prepare(ctx, number)
		if err == nil && len(ch.Registries) > 0 {
			err = plan.Offer(ctx, r.Registries, r.Registries.Sources[0])
		}
		if err == nil && dryRun {
			err = plan.Rehearse(ctx)
		} else if err == nil {
			err = runRecorded(ctx, w, library.Repo, plan)
		}
		return plan, err
	})
}

// runRecorded carries a release out, as an operation if the library lies in a project.
func runRecorded(ctx context.Context, w *engine.Writer, repo *git.Repository, plan *release.Plan) error {
	if !w.IsRecording() {
		return plan.Run(ctx)
	}
	record := func(steps []journal.Step, err error) error {
		for _, step := range steps {
			err = cmp.Or(err, w.Record(step))
		}
		return err
	}
	err := w.RecordCommit(ctx, ".", repo, plan.Message(), func() error {
		err := plan.Run(ctx)
		before, _ := plan.Steps()
		return record(before, err)
	})
	_, after := plan.Steps()
	return record(after, err)
}
