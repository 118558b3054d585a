package app

import (
	"cmp"
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/command/gc"
	"github.com/scmproj/git-scmproj/internal/vcs/cache"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// History lists the operations of the outermost project, newest first.
func (a *App) History(ctx context.Context) ([]engine.LoggedOperation, error) {
	w, err := a.openOutermost(ctx)
	if err != nil {
		return nil, err
	}
	return w.History()
}

// Undo takes back the newest operation of the outermost project, or with to all that came after that one.
func (a *App) Undo(ctx context.Context, to *journal.ID) ([]engine.Replayed, error) {
	w, err := a.openOutermost(ctx)
	if err != nil {
		return nil, err
	}
	undone, err := w.Undo(ctx, to, a.DryRun)
	a.afterReplay(ctx, w.Workspace, undone)
	return undone, err
}

// Redo does again the operation that was undone last.
func (a *App) Redo(ctx context.Context) ([]engine.Replayed, error) {
	w, err := a.openOutermost(ctx)
	if err != nil {
		return nil, err
	}
	redone, err := w.Redo(ctx, a.DryRun)
	a.afterReplay(ctx, w.Workspace, redone)
	return redone, err
}

// Collected says what GC deleted.
type Collected struct {
	gc.Report
	Cache cache.Trimmed
}

// GC frees disk space. Outside a project it only trims the cache.
func (a *App) GC(ctx context.Context, options gc.Options) (Collected, error) {
	options.DryRun = a.DryRun
	collected := Collected{Report: gc.Report{Trees: []gc.Tree{}}}
	w, err := a.openOutermost(ctx)
	if err == nil {
		err = w.Locked(ctx, a.DryRun, func() (err error) {
			collected.Report, err = gc.Collect(ctx, w.Workspace, options)
			return err
		})
	}
	if err != nil && !errors.Is(err, workspace.ErrNoProject) {
		return collected, err
	}
	if collected.Cache, err = a.git.TrimCache(ctx, options.OlderThan, a.DryRun); err != nil {
		a.warn("the cache was not trimmed: " + err.Error())
	}
	return collected, nil
}

// openOutermost returns the project, or the plain clone, that keeps the state.
func (a *App) openOutermost(ctx context.Context) (*engine.Writer, error) {
	w, err := a.openTop(ctx)
	if err != nil && !errors.Is(err, workspace.ErrNoProject) {
		return nil, err
	}
	if w = cmp.Or(a.cloneWithLog(ctx, w), w); w == nil {
		return nil, err
	}
	return a.writer(w), nil
}
