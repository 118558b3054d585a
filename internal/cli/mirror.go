package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/mirror"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newMirrorCommand(inv *invocation) *cobra.Command {
	var repair bool
	cmd := &cobra.Command{
		Use:   "mirror DIR [REV...]",
		Short: "Copy what some revisions need into bare repositories",
		Long: `Make or refresh a mirror in DIR: a bare repository for the root and for each
component that these revisions of the root need, by default HEAD. Your local
branches and unpinned commits are left out. A refresh deletes nothing.
"git scmproj clone --from-mirror" reads from it.`,
		Example: `  git scmproj mirror /backup/shop v1.0 v2.0 --subset all`,
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			result, err := inv.app().Mirror(cmd.Context(), args[0], args[1:], repair)
			if err != nil {
				return err
			}
			return show(inv, result, func() { inv.printMirrored(result) })
		},
	}
	cmd.Flags().BoolVar(&repair, "repair", false, "check every object, and rebuild what is damaged")
	return cmd
}

func (inv *invocation) printMirrored(result *mirror.Result) {
	var rows []ui.Row
	var unreached []string
	for _, repository := range result.Repositories {
		if repository.Unreached != "" {
			unreached = append(unreached, repository.Path)
		}
		outcome := inv.did("", "would be ") + string(repository.Outcome)
		if repository.Outcome != mirror.Unchanged {
			rows = append(rows, ui.Row{{Text: repository.Path, Style: ui.Bold}, {Text: outcome, Style: ui.Green}, {Text: repository.Place}})
		}
	}
	inv.printRows(rows)
	if len(unreached) > 0 {
		inv.console.Note("No remote answered for " + refusal.List(unreached) + ": the branches and tags are those that this workspace knows.")
	}
	if len(result.Unselected) > 0 {
		inv.console.Note("Not selected: " + refusal.List(result.Unselected) + ". For those too, add --subset all")
	}
	for _, revision := range result.Revisions {
		if revision.IsLocal {
			inv.console.Note(revision.Name + " is not published, so no branch of the mirror has it. Clone it by a tag, or with --branch " + string(revision.Commit))
		}
	}
	switch {
	case result.DryRun:
		inv.console.Note(dryRunNote)
	case len(rows) == 0:
		inv.done("The mirror is up to date.")
	default:
		inv.done("Mirrored " + refusal.Count(len(result.Revisions), "revision") + " in " + result.Dir + ".")
	}
}
