package cli

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/stash"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newStashCommand(inv *invocation) *cobra.Command {
	cmd := newStashPushCommand(inv)
	cmd.Use, cmd.Args = "stash [-u] [-m MESSAGE] | COMMAND", knownCommand
	cmd.Long += `

These stashes are apart from those of "git stash", and neither command takes the other's.`
	cmd.Example = `  git scmproj stash -u
  git scmproj stash pop`
	cmd.AddCommand(
		newStashPushCommand(inv), newStashListCommand(inv),
		newStashTakeCommand(inv, "pop", "Bring a stash back, and drop it", `Bring back the newest stash, or the one named, in every repository or in none. What was staged is staged
again. A file that has changed since is merged; on a conflict it gets markers, and the stash is kept.`),
		newStashTakeCommand(inv, "apply", "Bring a stash back, and keep it", `Do what "stash pop" does, and keep the stash.`),
		newStashTakeCommand(inv, "drop", "Forget a stash", `Forget the newest stash, or the one named. "git scmproj undo" brings it back.`),
	)
	return cmd
}

func newStashPushCommand(inv *invocation) *cobra.Command {
	var options stash.Options
	cmd := &cobra.Command{
		Use:   "push [-u] [-m MESSAGE]",
		Short: "Set the uncommitted changes of every repository aside, as one",
		Long: `Set aside what is changed or staged in the root and in each component, as one stash. If a meta file is
among that, the components follow it.`,
		Example: `  git scmproj stash push -u -m "Half a fix"`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			report, err := inv.app().Stash(cmd.Context(), options)
			return inv.reportStash(report, err, "stashed", "would stash", "To bring it back: git scmproj stash pop")
		},
	}
	cmd.Flags().BoolVarP(&options.Untracked, "include-untracked", "u", false, "the new files that are not ignored too")
	cmd.Flags().StringVarP(&options.Message, "message", "m", "", "a `MESSAGE` for the list")
	return cmd
}

func newStashTakeCommand(inv *invocation, name, short, long string) *cobra.Command {
	return &cobra.Command{
		Use: name + " [STASH]", Short: short, Long: long + " STASH is stash@{N}, or N.",
		Example: "  git scmproj stash " + name + "\n  git scmproj stash " + name + " 1",
		Args:    cobra.MaximumNArgs(1), ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) error {
			number, err := strconv.ParseUint(strings.TrimSuffix(strings.TrimPrefix(cmp.Or(first(args), "0"), "stash@{"), "}"), 10, 31)
			if err != nil {
				return usageError(refusal.Word(args[0]) + " names no stash: write stash@{N}, or N")
			}
			if name == "drop" {
				report, err := inv.app().DropStash(cmd.Context(), int(number))
				return inv.reportStash(report, err, "dropped", "would drop", "To have it back: git scmproj undo")
			}
			report, err := inv.app().PopStash(cmd.Context(), int(number), name == "apply")
			return inv.reportStash(report, err, "restored", "would restore", "")
		},
	}
}

func newStashListCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use: "list", Short: "List the stashes", Long: "List the workspace's stashes, the newest first, with the repositories that each is in.",
		Example: "  git scmproj stash list",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			entries, err := inv.app().Stashes(cmd.Context())
			if err != nil {
				return err
			}
			return show(inv, stashListDocument{entries}, func() {
				for _, entry := range entries {
					var paths []string
					for _, share := range entry.Repositories {
						paths = append(paths, share.Path)
					}
					inv.console.Say(entry.Name + ": " + entry.Message + " (" + refusal.List(paths) + ")")
				}
			})
		},
	}
}

type stashListDocument struct {
	Stashes []*stash.Entry `json:"stashes"`
}

type stashDocument struct {
	*stash.Report
	Refusals []refusal.Reason `json:"refusals"`
}

func (inv *invocation) reportStash(report *stash.Report, err error, did, would, closing string) error {
	if report == nil {
		return inv.refuse(err)
	}
	return cmp.Or(err, show(inv, stashDocument{report, refusalsOf(err)}, func() {
		if report.Stash == nil {
			inv.console.Done("There are no changes to stash.")
			return
		}
		if inv.dryRun {
			did = would
		}
		var rows []ui.Row
		for _, share := range report.Stash.Repositories {
			rows = append(rows, ui.Row{{Text: share.Path, Style: ui.Bold}, {Text: did, Style: ui.Green}, {Text: refusal.Count(len(share.Files), "file")}})
		}
		if inv.dryRun || !inv.console.Quiet {
			inv.console.Table(rows)
		}
		if inv.printResult(report.Result); err == nil && closing != "" {
			inv.done(closing)
		}
	}))
}
