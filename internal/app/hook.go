package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/hooks"
	"github.com/scmproj/git-scmproj/internal/workflow"
)

// FollowRoot runs the checkout that is due after git called a hook with args. The result is nil if none is.
func (a *App) FollowRoot(ctx context.Context, name hooks.Name, args []string) (*engine.Result, error) {
	w, err := a.Open(ctx)
	if err != nil || w.Repo == nil {
		return nil, err
	}
	request, due := hooks.Checkout(ctx, w, name, args)
	if !due {
		return nil, nil
	}
	request.DryRun, request.ChooseBranch = a.DryRun, workflow.FollowTopic(w, a.DryRun)
	return operate(ctx, w, a.operation("checkout"), func(w *engine.Workspace) (*engine.Result, error) { return w.Run(ctx, request) })
}
