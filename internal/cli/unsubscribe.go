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
		Long: `Take the named branches out of a component's subscription or, with none, end it. What was merged stays
in the component until "git scmproj checkout" takes it back to its pin.`,
		Example: `  git scmproj unsubscribe libs/engine beta
  git scmproj unsubscribe libs/engine`,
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
