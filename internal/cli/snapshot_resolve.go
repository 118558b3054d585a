package cli

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/ui"
	"github.com/scmproj/git-scmproj/internal/workflow"
)

func (a *app) resolveSnapshot(ctx context.Context) error {
	w, err := a.open(ctx)
	if err != nil {
		return err
	}
	resolution, err := workflow.ResolveSnapshot(ctx, w, a.dryRun)
	if err != nil {
		return err
	}
	a.printMerge(&resolution.MergeReport)
	const next = "Next: finish the merge, then run: git scmproj checkout"
	switch {
	case a.json:
		return ui.JSON(a.console, resolution)
	case !resolution.Resolved:
		a.console.Done("The snapshot has no conflict.")
	case resolution.ByUser:
		a.done("You had settled the snapshot already. It is kept as you wrote it, and marked as resolved.")
		a.done(next)
	default:
		a.done("The snapshot is merged, and marked as resolved.")
		a.done(next)
	}
	return nil
}
