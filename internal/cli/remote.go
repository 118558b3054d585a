package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/remote"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/forks"
)

type remoteListDocument struct {
	Remotes []forks.Fork `json:"remotes"`
}

func newRemoteCommand(inv *invocation) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "remote [COMMAND]",
		Short: "List, add or remove a remote in every repository",
		Long: `With no command, list the remotes that "remote add" has added, such as your
forks.`,
		Example: `  git scmproj remote`,
		Args:    knownCommand,
		RunE: func(cmd *cobra.Command, _ []string) error {
			found, err := inv.app().Forks(cmd.Context())
			if err != nil {
				return err
			}
			return show(inv, remoteListDocument{found}, func() {
				var rows []ui.Row
				for _, fork := range found {
					rows = append(rows, ui.Row{{Text: fork.Name, Style: ui.Bold}, {Text: fork.URL}})
				}
				inv.console.Table(rows)
			})
		},
	}
	cmd.AddCommand(newRemoteAddCommand(inv), newRemoteRemoveCommand(inv))
	return cmd
}

func newRemoteAddCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "add NAME URL",
		Short: "Add a remote to every repository",
		Long: `Add a remote to the root and to each git component. In URL, {COMPONENT} stands
for each repository's name.`,
		Example: `  git scmproj remote add fork 'https://example.com/me/{COMPONENT}.git'`,
		Args:    cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			report, err := inv.app().AddFork(cmd.Context(), forks.Fork{Name: args[0], URL: args[1]})
			return inv.reportRemote(report, err, inv.verbCell("added", "add"), "To push there: git scmproj publish --remote "+refusal.Word(args[0]))
		},
	}
}

func newRemoteRemoveCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:     "remove NAME",
		Aliases: []string{"rm"}, Short: "Remove a remote from every repository",
		Long:              `Remove a remote, and its remote-tracking branches, from each repository.`,
		Example:           `  git scmproj remote remove fork`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) error {
			report, err := inv.app().RemoveFork(cmd.Context(), args[0])
			return inv.reportRemote(report, err, inv.verbCell("removed", "remove"), "To have it back: git scmproj undo")
		},
	}
}

func (inv *invocation) reportRemote(report *remote.Report, err error, verb ui.Cell, closing string) error {
	if err != nil {
		return inv.refuse(err)
	}
	return show(inv, report, func() {
		var rows []ui.Row
		for _, change := range report.Repositories {
			row := ui.Row{{Text: change.Path, Style: ui.Bold}, verb, {Text: change.URL}}
			if change.Kept != "" {
				row[1], row[2].Text = actionCell(engine.Kept, inv.dryRun), strings.TrimSuffix(change.Kept+": "+change.URL, ": ")
			}
			rows = append(rows, row)
		}
		inv.printChanges(rows)
		inv.done(closing)
	})
}
