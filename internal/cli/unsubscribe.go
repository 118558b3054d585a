package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newUnsubscribeCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "unsubscribe COMPONENT [BRANCH...]",
		Short: "End a subscription",
		Long: `Take the named branches out of a component's subscription or, with none, end it. What was merged stays
in the component until "git scmproj checkout" takes it back to its pin.`,
		Example: `  git scmproj unsubscribe libs/engine beta
  git scmproj unsubscribe libs/engine`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: inv.completeComponentFirst,
		RunE: func(cmd *cobra.Command, args []string) error {
			result, err := inv.app().Unsubscribe(cmd.Context(), args[0], args[1:])
			return reportPatch(inv, result, err, func(left *patch.Subscriptions) {
				inv.printSubscriptions(left)
				inv.done("Unsubscribed. What was merged stays; to go back to the pin: git scmproj checkout " + refusal.Word(args[0]))
			})
		},
	}
}
