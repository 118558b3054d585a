package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newUnsubscribeCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "unsubscribe [COMPONENT] [BRANCH...]",
		Short: "End a subscription",
		Long: `Unsubscribe from the named branches of a component, or from all. What was
merged stays until "git scmproj checkout" goes back to the pin.`,
		Example:           `  git scmproj unsubscribe libs/engine beta`,
		ValidArgsFunction: inv.completeComponentFirst,
		RunE: inv.onComponent(app.Arity{Most: -1}, func(cmd *cobra.Command, component string, rest []string) error {
			result, err := inv.app().Unsubscribe(cmd.Context(), component, rest)
			return reportPatch(inv, result, err, func(left *patch.Subscriptions) {
				inv.printSubscriptions(left)
				if len(left.Files) == 0 {
					// Only the library's own clone has no local file, and no pin.
					inv.done("Unsubscribed.")
				} else {
					inv.done("Unsubscribed. What was merged stays; to go back to the pin: git scmproj checkout " + refusal.Word(component))
				}
			})
		}),
	}
}
