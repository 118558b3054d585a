package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/workflow"
)

func newMoveCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "move COMPONENT PATH",
		Short: "Give a component another path",
		Long: `Change a component's path in project.cfg, and move its directory there, work and all. A PATH that
ends in a slash is the directory to move it into.`,
		Example:           `  git scmproj move engine third_party/engine`,
		Args:              cobra.ExactArgs(2),
		ValidArgsFunction: a.completeComponents,
		RunE: func(cmd *cobra.Command, args []string) error {
			w, err := a.open(cmd.Context())
			if err != nil {
				return err
			}
			result, err := workflow.Move(cmd.Context(), w, args[0], args[1], a.dryRun)
			if err := a.report(result, err); err != nil {
				return err
			}
			a.done(changedFiles(result))
			return nil
		},
	}
}
