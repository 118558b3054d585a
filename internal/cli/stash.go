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
		Short: "Stash the uncommitted changes of all repositories",
		Long: `With no command, do what "stash push" does. These stashes are separate from
those of "git stash".`,
		Example: `  git scmproj stash -u
  git scmproj stash pop`,
		Args: knownCommand,
	})
	cmd.AddCommand(newStashPushCommand(inv), newStashListCommand(inv), newStashPopCommand(inv), newStashApplyCommand(inv), newStashDropCommand(inv))
	return cmd
}

func newStashPushCommand(inv *invocation) *cobra.Command {
	return inv.withStashing(&cobra.Command{
		Use:     "push [-u] [-m MESSAGE]",
		Short:   "Make a stash",
		Long:    `Stash the changes in the root and in each component, as one stash.`,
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
	cmd.Flags().BoolVarP(&options.Untracked, "include-untracked", "u", false, "stash untracked files too")
	cmd.Flags().StringVarP(&options.Message, "message", "m", "", "describe the stash with `MESSAGE`")
	return cmd
}

func newStashPopCommand(inv *invocation) *cobra.Command {
	return withStashArgument(&cobra.Command{
		Use:   "pop [STASH]",
		Short: "Restore a stash, and drop it",
		Long: `Restore the newest stash in every repository, and drop it. On a conflict the
files get markers, and the stash is kept. STASH names another, as stash@{N} or
N.`,
		Example: `  git scmproj stash pop`,
	}, func(ctx context.Context, number int) error { return inv.popStash(ctx, number, false) })
}

func newStashApplyCommand(inv *invocation) *cobra.Command {
	return withStashArgument(&cobra.Command{
		Use:     "apply [STASH]",
		Short:   "Restore a stash, and keep it",
		Long:    `Do what "stash pop" does, and keep the stash.`,
		Example: `  git scmproj stash apply 1`,
	}, func(ctx context.Context, number int) error { return inv.popStash(ctx, number, true) })
}

func (inv *invocation) popStash(ctx context.Context, number int, keeps bool) error {
	report, err := inv.app().PopStash(ctx, number, keeps)
	return inv.reportStash(report, err, inv.verbCell("restored", "restore"), "")
}

func newStashDropCommand(inv *invocation) *cobra.Command {
	return withStashArgument(&cobra.Command{
		Use:     "drop [STASH]",
		Short:   "Delete a stash",
		Long:    `Delete the newest stash, or the one named. "git scmproj undo" restores it.`,
		Example: `  git scmproj stash drop 1`,
	}, func(ctx context.Context, number int) error {
		report, err := inv.app().DropStash(ctx, number)
		return inv.reportStash(report, err, inv.verbCell("dropped", "drop"), "To have it back: git scmproj undo")
	})
}

// withStashArgument makes cmd call run with the number of the stash that the user names.
func withStashArgument(cmd *cobra.Command, run func(ctx context.Context, number int) error) *cobra.Command {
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
	var count maxCount
	cmd := &cobra.Command{
		Use:     "list [-n N]",
		Short:   "List the stashes",
		Long:    `List the stashes, newest first, with the repositories that each is in.`,
		Example: `  git scmproj stash list`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			entries, err := inv.app().Stashes(cmd.Context())
			if err != nil {
				return err
			}
			entries = newest(entries, count)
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
	addMaxCountFlag(cmd, &count, "stashes")
	return cmd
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
