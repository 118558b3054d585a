package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/workflow"
)

// Committed says what Commit did. Report is nil if it did nothing.
type Committed struct {
	Report    *workflow.CommitReport
	Workspace *engine.Workspace
}

// Commit commits in each component, and pins the result in each project above.
func (a *App) Commit(ctx context.Context, words workflow.Committing) (Committed, error) {
	words.Selection, words.DryRun = a.Selection, a.DryRun
	return change(ctx, a, a.Open, "commit", func(w *engine.Workspace) (Committed, error) {
		report, err := workflow.Commit(ctx, w, words)
		if report != nil {
			a.warnOfDropped(report.DroppedPins)
		}
		return Committed{Report: report, Workspace: w}, err
	})
}

// Pinned says what Snapshot recorded.
type Pinned struct {
	Report    *workflow.SnapshotReport
	Workspace *engine.Workspace
}

// Snapshot pins the components that words name, or all, where they are now.
func (a *App) Snapshot(ctx context.Context, words []string) (Pinned, error) {
	return change(ctx, a, a.Open, "snapshot", func(w *engine.Workspace) (Pinned, error) {
		report, err := workflow.Snapshot(ctx, w, a.Selection, words, !a.DryRun)
		if err == nil {
			a.warnLast(report.Warnings...)
		}
		return Pinned{Report: report, Workspace: w}, err
	})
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
