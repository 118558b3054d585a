package cli

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

func newUndoCommand(inv *invocation) *cobra.Command {
	var to int
	cmd := &cobra.Command{
		Use:   "undo [--to ID]",
		Short: "Undo the last command that changed the workspace",
		Long: `Undo the last git scmproj command that changed the workspace, in every
repository. Run it again to undo the one before. Undoing a commit keeps its
changes in your files. After a command was killed, it rolls that one back.

It cannot undo a push, and refuses where newer work would be lost.`,
		Example: `  git scmproj undo
  git scmproj undo --to 12`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			var kept *journal.ID
			if cmd.Flags().Changed("to") {
				kept = new(journal.ID(to))
			}
			undone, err := inv.app().Undo(cmd.Context(), kept)
			return inv.reportReplayed("undo", "Undid", undone, err)
		},
	}
	cmd.Flags().IntVar(&to, "to", 0, "undo all operations after `ID`, which history shows")
	return cmd
}

func newRedoCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "redo",
		Short: "Redo the last command that was undone",
		Long: `Restore the commits and files of the operation that was undone last. That works
until another command changes the workspace.`,
		Example: `  git scmproj redo`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			redone, err := inv.app().Redo(cmd.Context())
			return inv.reportReplayed("redo", "Redid", redone, err)
		},
	}
}

// replayDocument is the JSON of undo and redo. The header is that of the first operation.
type replayDocument struct {
	journal.Header
	Interrupted bool `json:"interrupted"`
	engine.Result
	Operations []journal.ID `json:"operations"`
}

func (inv *invocation) reportReplayed(verb, did string, played []engine.Replayed, err error) error {
	if len(played) == 0 {
		return inv.refuse(err)
	}
	document := replayDocument{
		Header: played[0].Header, Interrupted: played[0].Interrupted, Operations: []journal.ID{},
		Result: *engine.NewResult(inv.dryRun),
	}
	for _, operation := range played {
		document.Actions = append(document.Actions, operation.Result.Actions...)
		document.Files = append(document.Files, operation.Result.Files...)
		document.Untold = append(document.Untold, operation.Result.Untold...)
		document.Remarks = append(document.Remarks, operation.Result.Remarks...)
		if operation.ID != 0 {
			document.Operations = append(document.Operations, operation.ID)
		}
	}
	return cmp.Or(err, show(inv, document, func() {
		for _, operation := range played {
			if inv.dryRun {
				inv.console.Tell("Would " + verb + " the " + operation.Name() + ".")
			} else {
				inv.printResult(&operation.Result)
				inv.done(did + " the " + operation.Name() + ".")
			}
		}
		if inv.dryRun {
			inv.printResult(&document.Result)
		}
	}))
}
