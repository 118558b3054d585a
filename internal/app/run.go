package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/run"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// Components returns the components that "run" works in.
func (a *App) Components(ctx context.Context, choice run.Choice) ([]*workspace.Component, error) {
	w, survey, err := a.Load(ctx)
	if err != nil {
		return nil, err
	}
	return run.Choose(ctx, w, survey, choice)
}
