package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/worktree"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

type worktreeListDocument struct {
	Worktrees []worktree.Entry `json:"worktrees"`
}

func newWorktreeCommand(inv *invocation) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "worktree [COMMAND]",
		Short: "Keep a second workspace for a parallel task",
		Long: `A worktree is a second workspace that shares its branches and commits with this
one. With no command, list the worktrees.`,
		Example: `  git scmproj worktree`,
		Args:    knownCommand,
		RunE:    inv.listWorktrees,
	}
	cmd.AddCommand(newWorktreeAddCommand(inv), newWorktreeListCommand(inv), newWorktreeRemoveCommand(inv))
	return cmd
}

func newWorktreeAddCommand(inv *invocation) *cobra.Command {
	var options worktree.Options
	cmd := &cobra.Command{
		Use:   "add [-b NEW | --detach] DIR [BRANCH]",
		Short: "Check the project out in another directory too",
		Long: `Make a workspace in DIR, on BRANCH or on a new branch that starts there. With
neither, the branch is named after DIR.`,
		Example: `  git scmproj worktree add -b hotfix ../hotfix v2.0`,
		Args:    cobra.RangeArgs(1, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			options.Dir, options.Start = args[0], first(args[1:])
			report, err := inv.app().AddWorktree(cmd.Context(), options)
			return inv.reportWorktree(report, err, inv.verbCell("added", "add"), "Next: cd "+advice.Dir(args[0]))
		},
	}
	cmd.Flags().StringVarP(&options.NewBranch, "branch", "b", "", "start the branch `NEW` there")
	cmd.Flags().BoolVarP(&options.Detach, "detach", "d", false, "put the root on no branch")
	cmd.MarkFlagsMutuallyExclusive("branch", "detach")
	return cmd
}

func newWorktreeRemoveCommand(inv *invocation) *cobra.Command {
	var force bool
	cmd := &cobra.Command{
		Use:   "remove [--force] DIR",
		Short: "Remove a worktree that holds no work",
		Long: `Remove a worktree, unless it holds work that exists nowhere else. Its branches
stay, and "git scmproj undo" restores it.`,
		Example: `  git scmproj worktree remove ../hotfix`,
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			report, err := inv.app().RemoveWorktree(cmd.Context(), args[0], force)
			return inv.reportWorktree(report, err, inv.verbCell("removed", "remove"), "To have it back: git scmproj undo")
		},
	}
	cmd.Flags().BoolVarP(&force, "force", "f", false, "remove it even if it has uncommitted files")
	return cmd
}

func newWorktreeListCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:     "list",
		Short:   "List the worktrees",
		Long:    `List the worktrees, the main one first, with the branch of each.`,
		Example: `  git scmproj worktree list`,
		Args:    cobra.NoArgs,
		RunE:    inv.listWorktrees,
	}
}

func (inv *invocation) listWorktrees(cmd *cobra.Command, _ []string) error {
	entries, err := inv.app().Worktrees(cmd.Context())
	if err != nil {
		return err
	}
	return show(inv, worktreeListDocument{entries}, func() {
		var rows []ui.Row
		for _, entry := range entries {
			row := ui.Row{currentCell(entry.Path, entry.Current), {Text: positionOf(entry)}}
			if entry.Missing {
				row = append(row, ui.Cell{Text: "missing", Style: ui.Yellow})
			}
			rows = append(rows, row)
		}
		inv.console.Table(rows)
	})
}

func positionOf(entry worktree.Entry) string {
	return actionDetail(engine.Action{To: entry.Revision, Branch: entry.Branch})
}

func (inv *invocation) reportWorktree(report *worktree.Report, err error, verb ui.Cell, closing string) error {
	if err != nil {
		return inv.refuse(err)
	}
	return show(inv, report, func() {
		inv.printRows([]ui.Row{{{Text: report.Worktree.Path, Style: ui.Bold}, verb, {Text: positionOf(report.Worktree)}}})
		shown := *report.Result
		shown.Actions = slices.DeleteFunc(slices.Clone(shown.Actions), func(action engine.Action) bool { return action.Path == "." })
		inv.printResult(&shown)
		inv.done(closing)
	})
}
