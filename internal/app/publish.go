package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/workflow"
)

// Publish pushes the components that hold unpublished pins, and then the root. With lease it replaces
// the commits of a remote that the user has seen.
func (a *App) Publish(ctx context.Context, lease bool) (*workflow.PublishReport, error) {
	return change(ctx, a, a.Open, "publish", func(w *engine.Workspace) (*workflow.PublishReport, error) {
		return a.warnOfPublished(workflow.Publish(ctx, w, workflow.Publishing{Selection: a.Selection, Lease: lease, DryRun: a.DryRun}))
	})
}

// CheckPins asks the remotes whether they have the pins, and changes nothing.
func (a *App) CheckPins(ctx context.Context, words workflow.Checking) (*workflow.PublishReport, error) {
	w, err := a.Open(ctx)
	if err != nil {
		return nil, err
	}
	words.Selection = a.Selection
	return a.warnOfPublished(workflow.CheckPins(ctx, w, words))
}

func (a *App) warnOfPublished(report *workflow.PublishReport, err error) (*workflow.PublishReport, error) {
	if report != nil {
		a.warnOfDropped(report.DroppedPins)
	}
	return report, err
}
