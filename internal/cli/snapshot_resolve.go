package cli

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/mergedriver"
)

func (inv *invocation) resolveSnapshot(ctx context.Context) error {
	resolution, err := inv.app().ResolveSnapshot(ctx)
	if err != nil {
		return err
	}
	return show(inv, resolution, func() { inv.printResolution(resolution) })
}

func (inv *invocation) printResolution(resolution *mergedriver.Resolution) {
	inv.printMergeDiff(&resolution.Report)
	const next = "Next: finish the merge, then run: git scmproj checkout"
	switch {
	case !resolution.Resolved:
		inv.console.Done("The snapshot has no conflict.")
	case resolution.ByUser:
		inv.done("You had resolved the snapshot already. It is kept as you wrote it, and marked as resolved.")
		inv.done(next)
	default:
		inv.done("The snapshot is merged, and marked as resolved.")
		inv.done(next)
	}
}
