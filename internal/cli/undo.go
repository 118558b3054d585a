package cli

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/ui"
)

func newUndoCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "undo",
		Short: "Take back the last command that moved components",
		Long: `Put back what the last moving command changed, anywhere in the outermost project: revisions,
branches, paths, parked trees, the files that --force saved, and the meta files that it wrote.

It goes back one step, and refuses where newer work would be lost. After a command was killed, it
rolls that one back.`,
		Example: `  git scmproj undo --dry-run
  git scmproj undo`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			undone, err := inv.app().Undo(cmd.Context())
			if err != nil {
				return inv.refuse(err)
			}
			if inv.json {
				return ui.JSON(inv.console, undone)
			}
			inv.printResult(&undone.Result)
			inv.done("Undid the " + undone.Command + " of " + undone.Started.Local().Format(time.DateTime) + ".")
			return nil
		},
	}
}
