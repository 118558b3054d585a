package cli

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/stash"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newStashCommand(inv *invocation) *cobra.Command {
	cmd := inv.withStashing(&cobra.Command{
		Use:   "stash [-u] [-m MESSAGE] | COMMAND",
		Short: "Set the uncommitted changes of every repository aside, as one",
		Long: `With no command, do what "stash push" does. These stashes are apart from those of "git stash", and
neither command takes the other's.`,
		Example: `  git scmproj stash -u
  git scmproj stash pop`,
		Args: knownCommand,
	})
	cmd.AddCommand(newStashPushCommand(inv), newStashListCommand(inv), newStashPopCommand(inv), newStashApplyCommand(inv), newStashDropCommand(inv))
	return cmd
}

func newStashPushCommand(inv *invocation) *cobra.Command {
	return inv.withStashing(&cobra.Command{
		Use:   "push [-u] [-m MESSAGE]",
		Short: "Make a stash",
		Long: `Set aside what is changed or staged in the root and in each component, as one stash. If a meta file is
among that, the components follow it.`,
		Example: `  git scmproj stash push -u -m "Half a fix"`,
		Args:    cobra.NoArgs,
	})
}

// withStashing gives cmd the flags and the RunE of "stash push".
func (inv *invocation) withStashing(cmd *cobra.Command) *cobra.Command {
	var options stash.Options
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		report, err := inv.app().Stash(cmd.Context(), options)
		return inv.reportStash(report, err, inv.verbCell("stashed", "stash"), "To bring it back: git scmproj stash pop")
	}
	cmd.Flags().BoolVarP(&options.Untracked, "include-untracked", "u", false, "the new files that are not ignored too")
	cmd.Flags().StringVarP(&options.Message, "message", "m", "", "a `MESSAGE` for the list")
	return cmd
}

func newStashPopCommand(inv *invocation) *cobra.Command {
	return withStashArgument(&cobra.Command{
		Use: "pop [STASH]", Short: "Bring a stash back, and drop it",
		Long: `Bring back the newest stash, or the one named, in every repository or in none. What was staged is staged
again. A file that has changed since is merged; on a conflict it gets markers, and the stash is kept.`,
	}, func(ctx context.Context, number int) error { return inv.popStash(ctx, number, false) })
}

func newStashApplyCommand(inv *invocation) *cobra.Command {
	return withStashArgument(&cobra.Command{
		Use: "apply [STASH]", Short: "Bring a stash back, and keep it", Long: `Do what "stash pop" does, and keep the stash.`,
	}, func(ctx context.Context, number int) error { return inv.popStash(ctx, number, true) })
}

func (inv *invocation) popStash(ctx context.Context, number int, keeps bool) error {
	report, err := inv.app().PopStash(ctx, number, keeps)
	return inv.reportStash(report, err, inv.verbCell("restored", "restore"), "")
}

func newStashDropCommand(inv *invocation) *cobra.Command {
	return withStashArgument(&cobra.Command{
		Use: "drop [STASH]", Short: "Forget a stash", Long: `Forget the newest stash, or the one named. "git scmproj undo" brings it back.`,
	}, func(ctx context.Context, number int) error {
		report, err := inv.app().DropStash(ctx, number)
		return inv.reportStash(report, err, inv.verbCell("dropped", "drop"), "To have it back: git scmproj undo")
	})
}

// withStashArgument makes cmd call run with the number of the stash that the user names.
func withStashArgument(cmd *cobra.Command, run func(ctx context.Context, number int) error) *cobra.Command {
	cmd.Long += " STASH is stash@{N}, or N."
	cmd.Example = "  git scmproj stash " + cmd.Name() + "\n  git scmproj stash " + cmd.Name() + " 1"
	cmd.Args, cmd.ValidArgsFunction = cobra.MaximumNArgs(1), cobra.NoFileCompletions
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		number, err := parseStash(cmp.Or(first(args), "0"))
		if err != nil {
			return err
		}
		return run(cmd.Context(), number)
	}
	return cmd
}

// parseStash reads stash@{N}, or N.
func parseStash(word string) (int, error) {
	digits := word
	if inner, isBraced := strings.CutPrefix(word, "stash@{"); isBraced && strings.HasSuffix(inner, "}") {
		digits = strings.TrimSuffix(inner, "}")
	}
	number, err := strconv.ParseUint(digits, 10, 31)
	if err != nil {
		return 0, usageError(refusal.Word(word) + " names no stash: write stash@{N}, or N")
	}
	return int(number), nil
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

func (inv *invocation) reportStash(report *stash.Report, err error, verb ui.Cell, closing string) error {
	if report == nil {
		return inv.refuse(err)
	}
	return cmp.Or(err, show(inv, stashDocument{report, refusalsOf(err)}, func() {
		if report.Stash == nil {
			inv.console.Done("There are no changes to stash.")
			return
		}
		var rows []ui.Row
		for _, share := range report.Stash.Repositories {
			rows = append(rows, ui.Row{{Text: share.Path, Style: ui.Bold}, verb, {Text: refusal.Count(len(share.Files), "file")}})
		}
		inv.printRows(rows)
		if inv.printResult(report.Result); err == nil && closing != "" {
			inv.done(closing)
		}
	}))
}
