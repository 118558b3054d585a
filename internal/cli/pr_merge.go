package cli

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/command/pr"
	"github.com/scmproj/git-scmproj/internal/forge"
)

func newPRMergeCommand(inv *invocation) *cobra.Command {
	var terms pr.Terms
	var squash, rebase, waits bool
	cmd := &cobra.Command{
		Use:   "merge [--squash | --rebase] [--wait]",
		Short: "Merge all of the topic's pull requests",
		Long: `Check that every pull request of the topic can be merged, and otherwise merge
none. Then merge those of the components, update the root's pins to the merged
commits, and merge the root's. If it stops, run it again to do the rest.`,
		Example:           `  git scmproj pr merge --squash --wait`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if squash {
				terms.Style = forge.Squash
			} else if rebase {
				terms.Style = forge.Rebase
			}
			return inv.mergePullRequests(cmd.Context(), terms, waits)
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&squash, "squash", false, "make one commit of each pull request")
	flags.BoolVar(&rebase, "rebase", false, "rebase each pull request on its base branch")
	flags.BoolVar(&waits, "wait", false, "wait for checks and approvals")
	flags.StringArrayVar(&terms.IgnoredChecks, "ignore-check", nil, "ignore the check `NAME`, if the forge allows")
	cmd.MarkFlagsMutuallyExclusive("squash", "rebase")
	return cmd
}

func (inv *invocation) mergePullRequests(ctx context.Context, terms pr.Terms, waits bool) error {
	report, err := inv.app().MergePullRequests(ctx, terms, waits)
	if report == nil {
		return inv.refusePullRequests(err)
	}
	if err == nil {
		defer inv.noteInDryRun(pushUntold)
	}
	return cmp.Or(err, show(inv, pullRequestsDocument{report, refusalsOf(err)}, func() {
		if err != nil && !report.HasMergedAny() {
			return
		}
		inv.printPullRequestActions(report, func(entry pr.Entry) string {
			if entry.State == forge.Merged {
				return "merged before"
			}
			return string(entry.State)
		})
		if err == nil {
			inv.noteInDryRun(dryRunNote)
			inv.done("The topic has landed. To " + report.Next())
		}
	}))
}
