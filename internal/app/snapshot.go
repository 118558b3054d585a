package app

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/command/commit"
	"github.com/scmproj/git-scmproj/internal/command/mergedriver"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// Pinned says what Snapshot recorded. SnapshotReport is nil if it did nothing.
type Pinned struct {
	*commit.SnapshotReport
	Kept commit.KeptPins
}

// Snapshot pins the components that words name, or all, where they are now. It fails, once the rest is
// done, if an out-of-date component's commits could not be pinned.
func (a *App) Snapshot(ctx context.Context, words []string) (Pinned, error) {
	return change(ctx, a, a.Open, "snapshot", func(w *engine.Writer) (Pinned, error) {
		pinned, err := a.snapshot(ctx, w, words, !a.DryRun)
		return pinned, cmp.Or(err, pinned.Kept.Refusal)
	})
}

// CheckSnapshot says what Snapshot would record, and fails if the snapshot is not up to date.
func (a *App) CheckSnapshot(ctx context.Context, words []string) (Pinned, error) {
	w, err := a.Open(ctx)
	if err != nil {
		return Pinned{}, err
	}
	pinned, err := a.snapshot(ctx, a.writer(w), words, false)
	if err != nil {
		return pinned, err
	}
	return pinned, commit.CheckUpToDate(w, pinned.Plans)
}

func (a *App) snapshot(ctx context.Context, w *engine.Writer, words []string, write bool) (Pinned, error) {
	report, err := commit.Snapshot(ctx, w, a.Selection, words, write)
	if err != nil {
		return Pinned{}, err
	}
	a.warnLast(report.Warnings...)
	return Pinned{SnapshotReport: report, Kept: commit.ExplainKeptPins(w.Workspace, report.Plans)}, nil
}

// ResolveSnapshot resolves a conflict that a merge without the driver left in the snapshot.
func (a *App) ResolveSnapshot(ctx context.Context) (*mergedriver.Resolution, error) {
	return change(ctx, a, a.Open, "snapshot", func(w *engine.Writer) (*mergedriver.Resolution, error) {
		resolution, err := mergedriver.Resolve(ctx, w, a.DryRun)
		if err != nil {
			return nil, err
		}
		for _, pin := range resolution.Dropped {
			a.warn(pin.Warning())
		}
		return resolution, nil
	})
}

// MergeFile is the merge driver. git calls it, perhaps for a command of ours that holds the lock, so it takes none.
func (a *App) MergeFile(ctx context.Context, files mergedriver.Options) (*mergedriver.Report, error) {
	files.Dir, files.DryRun = a.Dir, a.DryRun
	env := a.env()
	env.Events = nil
	return mergedriver.Run(ctx, env, a.git, files)
}
