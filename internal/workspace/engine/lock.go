package engine

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// Locked runs do as the workspace's only writer, once what a killed command left is rolled back. A
// dry run takes no lock. A command that edits meta files reads them inside do.
func (w *Writer) Locked(ctx context.Context, dryRun bool, do func() error) error {
	if dryRun {
		return w.runDry(ctx, do)
	}
	return w.LockedUnrepaired(ctx, func() error {
		if err := w.repair(ctx); err != nil {
			return err
		}
		w.hasChanged = w.repaired != nil
		err := do()
		if w.hasChanged {
			return WithoutUnchanged(err)
		}
		return err
	})
}

// LockedUnrepaired is Locked without the rollback, for clearing away what would stop that.
func (w *Writer) LockedUnrepaired(ctx context.Context, do func() error) error {
	unlock, err := w.State.Lock(ctx)
	if err != nil {
		return err
	}
	patience, release := journal.WithPatience(ctx)
	w.isLocked, w.patience = true, patience
	defer func() { w.isLocked = false; release(); unlock() }()
	return do()
}

// Interrupted is Workspace.Interrupted for one that may hold the lock itself. Its own operation counts
// only once a rollback has failed.
func (w *Writer) Interrupted() (*journal.Record, error) {
	switch {
	case !w.isLocked:
		return w.Workspace.Interrupted()
	case w.operation != nil && !w.operation.IsHalfDone():
		return nil, nil
	default:
		return w.Site().Pending()
	}
}
