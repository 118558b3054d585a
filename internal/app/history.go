package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// History lists the operations of the outermost project, newest first.
func (a *App) History(ctx context.Context) ([]engine.LoggedOperation, error) {
	w, err := a.openLogKeeper(ctx)
	if err != nil {
		return nil, err
	}
	return w.History()
}

// Undo undoes the newest operation of the outermost project, or with to all that came after that one.
func (a *App) Undo(ctx context.Context, to *journal.ID) ([]engine.Replayed, error) {
	w, err := a.openLogKeeper(ctx)
	if err != nil {
		return nil, err
	}
	undone, err := w.Undo(ctx, to, a.DryRun)
	a.afterReplay(ctx, w.Workspace, undone)
	return undone, err
}

// Redo does again the operation that was undone last.
func (a *App) Redo(ctx context.Context) ([]engine.Replayed, error) {
	w, err := a.openLogKeeper(ctx)
	if err != nil {
		return nil, err
	}
	redone, err := w.Redo(ctx, a.DryRun)
	a.afterReplay(ctx, w.Workspace, redone)
	return redone, err
}
