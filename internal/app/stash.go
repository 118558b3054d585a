package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/stash"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// Stash sets aside the uncommitted changes of every repository. From a subproject too, as the workspace has one list.
func (a *App) Stash(ctx context.Context, words stash.Options) (*stash.Report, error) {
	return change(ctx, a, a.openTop, "stash", func(w *engine.Writer) (*stash.Report, error) { return stash.Push(ctx, w, words, a.request()) })
}

// PopStash brings back the stash of that number, and unless it keeps it, drops it.
func (a *App) PopStash(ctx context.Context, number int, keeps bool) (*stash.Report, error) {
	return change(ctx, a, a.openTop, "stash", func(w *engine.Writer) (*stash.Report, error) { return stash.Pop(ctx, w, number, keeps, a.request()) })
}

// DropStash forgets the stash of that number.
func (a *App) DropStash(ctx context.Context, number int) (*stash.Report, error) {
	return change(ctx, a, a.openTop, "stash", func(w *engine.Writer) (*stash.Report, error) { return stash.Drop(ctx, w, number, a.DryRun) })
}

// Stashes lists those of the whole workspace.
func (a *App) Stashes(ctx context.Context) ([]*stash.Entry, error) {
	w, err := a.openTop(ctx)
	if err != nil {
		return nil, err
	}
	return stash.List(w)
}
