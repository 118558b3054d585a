package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/patch"
)

func newPatchSyncCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "sync [COMPONENT...]",
		Short: "Merge and test the branches that you subscribe to",
		Long: `Merge each subscribed branch into its component, and run the subscription's
test. If either fails, the component stays as it is. "git scmproj pull" does
this too.`,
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
