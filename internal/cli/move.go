package cli

import (
	"github.com/spf13/cobra"
)

func newMoveCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "move COMPONENT PATH",
		Short: "Give a component another path",
		Long: `Change a component's path in project.cfg, and move its directory with your work
in it. A PATH that ends in a slash is the directory to move it into.`,
		Example:           `  git scmproj move engine third_party/engine`,
		Args:              cobra.ExactArgs(2),
		ValidArgsFunction: inv.completeComponents,
		RunE: func(cmd *cobra.Command, args []string) error {
			result, err := inv.app().Move(cmd.Context(), args[0], args[1])
			return inv.report(result, err, func() { inv.done(changedFiles(result)) })
		},
	}
}
