package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/stash"
	"github.com/scmproj/git-scmproj/internal/command/status"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// Stash stashes the changes of every repository. It does so from a subproject too, as the workspace has one list.
func (a *App) Stash(ctx context.Context, options stash.Options) (*stash.Report, error) {
	return change(ctx, a, a.openTop, "stash", func(w *engine.Writer) (*stash.Report, error) { return stash.Push(ctx, w, options, a.request()) })
}

// PopStash restores the stash of that number, and drops it unless keeps is set.
func (a *App) PopStash(ctx context.Context, number int, keeps bool) (*stash.Report, error) {
	return a.withStash(ctx, number, func(w *engine.Writer) (*stash.Report, error) { return stash.Pop(ctx, w, number, keeps, a.request()) })
}

// DropStash forgets the stash of that number.
func (a *App) DropStash(ctx context.Context, number int) (*stash.Report, error) {
	return a.withStash(ctx, number, func(w *engine.Writer) (*stash.Report, error) { return stash.Drop(ctx, w, number, a.DryRun) })
}

// withStash runs do, provided that the number still means the same stash once the workspace is locked and repaired.
func (a *App) withStash(ctx context.Context, number int, do func(*engine.Writer) (*stash.Report, error)) (*stash.Report, error) {
	w, err := a.openTop(ctx)
	if err != nil {
		return nil, err
	}
	checkSame := stash.Watch(w, number)
	return change(ctx, a, func(context.Context) (*workspace.Workspace, error) { return w, nil }, "stash", func(w *engine.Writer) (*stash.Report, error) {
		if err := checkSame(); err != nil {
			return nil, err
		}
		return do(w)
	})
}

// Stashes lists the stashes of the whole workspace.
func (a *App) Stashes(ctx context.Context) ([]*stash.Entry, error) {
	w, err := a.openTop(ctx)
	if err != nil {
		return nil, err
	}
	// A journal that cannot be read is for status to report.
	_, _ = status.WarnOfInterrupted(w)
	return stash.List(w)
}
