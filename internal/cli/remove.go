package cli

import (
	"context"

	"github.com/spf13/cobra"
)

func newRemoveCommand(inv *invocation) *cobra.Command {
	var solving solveOptions
	cmd := &cobra.Command{
		Use:   "remove COMPONENT...",
		Short: "Remove a component from the project",
		Long: `Remove a component from project.cfg, the snapshot and your overrides. Its
repository is parked in the state directory, or stays in place if it holds
work.

For a package, this removes the requirement, and the packages that nothing
needs any more.`,
		Example:           `  git scmproj remove libs/engine`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: inv.completeComponents,
		RunE:              func(cmd *cobra.Command, args []string) error { return inv.remove(cmd.Context(), &solving, args) },
	}
	solving.addFlags(cmd)
	return cmd
}

func (inv *invocation) remove(ctx context.Context, solving *solveOptions, words []string) error {
	changed, err := inv.app().Remove(ctx, words, solving.read())
	if changed.Versions != nil {
		return inv.reportResolved(changed, err)
	}
	result := changed.Result
	return inv.report(result, err, func() { inv.done(changedFiles(result) + " To have it back: git scmproj undo") })
}
