package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/patch"
)

func newPatchSyncCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "sync [COMPONENT...]",
		Short: "Merge and test what is new on the branches that you subscribe to",
		Long: `Merge each subscribed branch into its component, on top of your own commits, and run the
subscription's test. Where a merge or the test fails, the component stays exactly as it is. "pull" does
the same at its end.

Like any override, the result is pinned only when you name the component: git scmproj snapshot COMPONENT.`,
		Example:           `  git scmproj patch sync`,
		ValidArgsFunction: inv.completeComponents,
		RunE: func(cmd *cobra.Command, args []string) error {
			result, err := inv.app().SyncPatches(cmd.Context(), args)
			return reportPatch(inv, result, err, func(news *patch.News) {
				switch {
				case len(news.Trials)+len(news.Refusals) > 0:
				case news.Subscriptions == 0:
					inv.console.Done("You subscribe to no branch. To start: git scmproj subscribe COMPONENT BRANCH")
				default:
					inv.console.Done("You have all that is on the subscribed branches.")
				}
				inv.printNews(news)
			})
		},
	}
}

func (inv *invocation) printNews(news *patch.News) {
	for _, t := range news.Trials {
		inv.printTrial(t)
	}
	inv.printActions(news.Actions)
	for _, switched := range news.Switches {
		inv.printSwitch(switched)
	}
	inv.printNotices(news.Notices)
}
