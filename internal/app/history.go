package app

import (
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/cache"
	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/gc"
)

// Undo takes back the last command that changed the outermost project.
func (a *App) Undo(ctx context.Context) (*engine.Undone, error) {
	w, err := a.openOutermost(ctx)
	if err != nil {
		return nil, err
	}
	return w.Undo(ctx, a.DryRun)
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
		collected.Report, err = gc.Collect(ctx, w, options)
	}
	if err != nil && !errors.Is(err, engine.ErrNoProject) {
		return collected, err
	}
	if collected.Cache, err = a.git.TrimCache(ctx, options.OlderThan, a.DryRun); err != nil {
		a.warn("the cache was not trimmed: " + err.Error())
	}
	return collected, nil
}

// openOutermost returns the project that keeps the state.
func (a *App) openOutermost(ctx context.Context) (*engine.Workspace, error) {
	return engine.Open(ctx, a.env(), a.Dir, true)
}
