package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/flatten"
	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/workflow"
)

// Import turns another tool's manifest into a project, or brings that project up to date with it.
func (a *App) Import(ctx context.Context, options workflow.ImportOptions) (*workflow.Imported, error) {
	options.Checkout.Selection, options.Checkout.DryRun, options.Offline = a.Selection, a.DryRun, a.Offline
	started, err := workflow.StartImport(ctx, a.env(), options)
	if err != nil {
		return nil, err
	}
	return operate(ctx, started.Workspace, a.operation("import"), func(*engine.Workspace) (*workflow.Imported, error) {
		return started.Run(ctx)
	})
}

// Export returns the workspace as another tool's manifest, and what that cannot hold.
func (a *App) Export(ctx context.Context, options flatten.Options) ([]byte, convert.Omissions, error) {
	w, err := a.Open(ctx)
	if err != nil {
		return nil, nil, err
	}
	options.Selection = a.Selection
	return workflow.Export(ctx, w, options)
}

// ExportSubmodules turns the components into submodules where they stand, and removes the project.
func (a *App) ExportSubmodules(ctx context.Context) (*workflow.Restored, error) {
	return change(ctx, a, a.Open, "export", func(w *engine.Workspace) (*workflow.Restored, error) {
		return workflow.ExportSubmodules(ctx, w, a.Selection.Alt, a.DryRun)
	})
}
