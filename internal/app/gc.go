package app

import (
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/command/gc"
	"github.com/scmproj/git-scmproj/internal/vcs/cache"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// Collected says what GC deleted.
type Collected struct {
	gc.Report
	Cache cache.Trimmed
}

// GC frees disk space. Outside a project it only trims the cache.
func (a *App) GC(ctx context.Context, options gc.Options) (Collected, error) {
	options.DryRun = a.DryRun
	collected := Collected{Report: gc.Report{Trees: []gc.Tree{}}}
	w, err := a.openLogKeeper(ctx)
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
