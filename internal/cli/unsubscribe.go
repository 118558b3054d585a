package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newUnsubscribeCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "unsubscribe COMPONENT [BRANCH...]",
		Short: "End a subscription",
		Long: `Take the named branches out of a component's subscription or, with none, end it. What was merged stays
in the component until "git scmproj checkout" takes it back to its pin.`,
		Example: `  git scmproj unsubscribe libs/engine beta
  git scmproj unsubscribe libs/engine`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: a.completeComponentFirst,
		RunE: func(cmd *cobra.Command, args []string) error {
			end := func(s *patch.Session) (*patch.Subscriptions, error) {
				return s.Unsubscribe(cmd.Context(), args[0], args[1:])
			}
			return runPatch(cmd.Context(), a, end, func(left *patch.Subscriptions) {
				a.printSubscriptions(left)
				a.done("Unsubscribed. What was merged stays; to go back to the pin: git scmproj checkout " + refusal.Word(args[0]))
			})
		},
	}
}
