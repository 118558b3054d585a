package app

import (
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/command/doctor"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// Doctor checks the workspace and its tools, and with fix repairs what is safe. Outside a project it
// checks only the tools.
func (a *App) Doctor(ctx context.Context, fix bool) ([]doctor.Finding, error) {
	var w *engine.Writer
	switch opened, err := a.Open(ctx); {
	case errors.Is(err, workspace.ErrNoProject):
		a.note("There is no project here, so only the tools are checked.")
	case err != nil:
		return nil, err
	default:
		w = a.writer(opened)
	}
	return doctor.Examine(ctx, doctor.Options{
		Systems: a.env().Systems, Workspace: w, Selection: a.Selection, Fix: fix && !a.DryRun, Offline: a.Offline,
		Operate: func(unblock, repair func() error) error {
			if err := w.LockedUnrepaired(ctx, unblock); err != nil {
				return err
			}
			return w.Operate(ctx, a.operation("doctor"), repair)
		},
	})
}
