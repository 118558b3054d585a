package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/workflow"
)

func init() { register(groupSetup, newRemoveCommand) }

func newRemoveCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "remove COMPONENT...",
		Short: "Take a component out of the project",
		Long: `Take a component out of project.cfg, the snapshot and your overrides. Its directory is parked in the
state directory, or stays where it is if it holds work.`,
		Example:           `  git scmproj remove libs/engine`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: a.completeComponents,
		RunE: func(cmd *cobra.Command, args []string) error {
			w, err := a.open(cmd.Context())
			if err != nil {
				return err
			}
			if err := a.report(workflow.Remove(cmd.Context(), w, args, a.dryRun)); err != nil {
				return err
			}
			a.done("Removed from the project. To have it back: git scmproj undo")
			return nil
		},
	}
}
