package cli

import (
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// historyDocument is the JSON of history.
type historyDocument struct {
	Operations []engine.LoggedOperation `json:"operations"`
}

func newHistoryCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "history",
		Short: "List the commands that changed the workspace",
		Long: `List the operations, newest first. Each command that changed the workspace is
one, and has an id that "git scmproj undo --to" takes.`,
		Example: `  git scmproj history`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			operations, err := inv.app().History(cmd.Context())
			if err != nil {
				return err
			}
			return show(inv, historyDocument{Operations: operations}, func() { inv.printOperations(operations) })
		},
	}
}

func (inv *invocation) printOperations(operations []engine.LoggedOperation) {
	if len(operations) == 0 {
		inv.console.Note("No operation is recorded.")
		return
	}
	rows := make([]ui.Row, len(operations))
	for i, operation := range operations {
		command := ui.Cell{Text: operation.Command, Style: ui.Green}
		if operation.Undone {
			command = ui.Cell{Text: operation.Command + " (undone)", Style: ui.Yellow}
		}
		rows[i] = ui.Row{
			{Text: strconv.Itoa(int(operation.ID)), Style: ui.Bold}, {Text: operation.Time.Local().Format(time.DateTime)},
			command, {Text: operation.Summary},
		}
	}
	inv.console.Table(rows)
}
