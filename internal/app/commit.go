package app

import (
	"cmp"
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/workflow"
)

// Committed says what Commit did. CommitReport is nil if it did nothing.
type Committed struct {
	*workflow.CommitReport
	Kept workflow.KeptPins
	// Workspace is where it did that.
	Workspace *engine.Workspace
}

// Commit commits in each component, and pins the result in each project above. It fails, once the rest
// is done, if a stale component's commits could not be pinned.
func (a *App) Commit(ctx context.Context, words workflow.Committing) (Committed, error) {
	if strings.TrimSpace(words.Message) == "" {
		return Committed{}, UsageError(`a commit needs a message: -m "What changed"`)
	}
	words.Selection, words.DryRun = a.Selection, a.DryRun
	return change(ctx, a, a.Open, "commit", func(w *engine.Workspace) (Committed, error) {
		report, err := workflow.Commit(ctx, w, words)
		if report == nil {
			return Committed{}, err
		}
		a.warnOfDropped(report.DroppedPins)
		kept := workflow.ExplainKeptPins(w, report.Plans)
		return Committed{CommitReport: report, Kept: kept, Workspace: w}, cmp.Or(err, kept.Refusal)
	})
}

// Pinned says what Snapshot recorded. SnapshotReport is nil if it did nothing.
type Pinned struct {
	*workflow.SnapshotReport
	Kept workflow.KeptPins
}

// Snapshot pins the components that words name, or all, where they are now. It fails, once the rest is
// done, if a stale component's commits could not be pinned.
func (a *App) Snapshot(ctx context.Context, words []string) (Pinned, error) {
	return change(ctx, a, a.Open, "snapshot", func(w *engine.Workspace) (Pinned, error) {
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
	pinned, err := a.snapshot(ctx, w, words, false)
	if err != nil {
		return pinned, err
	}
	return pinned, workflow.CheckUpToDate(w, pinned.Plans)
}

func (a *App) snapshot(ctx context.Context, w *engine.Workspace, words []string, write bool) (Pinned, error) {
	report, err := workflow.Snapshot(ctx, w, a.Selection, words, write)
	if err != nil {
		return Pinned{}, err
	}
	a.warnLast(report.Warnings...)
	return Pinned{SnapshotReport: report, Kept: workflow.ExplainKeptPins(w, report.Plans)}, nil
}

// ResolveSnapshot settles a conflict that a merge without the driver left in the snapshot.
func (a *App) ResolveSnapshot(ctx context.Context) (*workflow.Resolution, error) {
	return change(ctx, a, a.Open, "snapshot", func(w *engine.Workspace) (*workflow.Resolution, error) {
		return workflow.ResolveSnapshot(ctx, w, a.DryRun)
	})
}

// MergeFile is the merge driver. git calls it, perhaps for a command of ours that holds the lock, so it takes none.
func (a *App) MergeFile(ctx context.Context, files workflow.FileMerge) (*workflow.MergeReport, error) {
	files.Dir, files.DryRun = a.Dir, a.DryRun
	env := a.env()
	env.Driver, env.Events = "", nil
	return workflow.MergeFile(ctx, env, a.git, files)
}
