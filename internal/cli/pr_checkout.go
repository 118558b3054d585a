package cli

import (
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

func newPRCheckoutCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "checkout (NUMBER | COMPONENT CHANGE[/PATCHSET])",
		Short: "Check out a pull request, or a change in Gerrit",
		Long: `Check out the root's pull request NUMBER, with every component at its pin. Run
it again to get the author's later pushes. With two arguments, check out a
component's change from Gerrit.`,
		Example: `  git scmproj pr checkout 12
  git scmproj pr checkout engine 4711/2`,
		Args:              cobra.RangeArgs(1, 2),
		ValidArgsFunction: inv.completeComponents,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 2 {
				result, err := inv.app().CheckoutChange(cmd.Context(), args[0], args[1])
				return inv.report(result, err, func() { inv.done("At change " + args[1] + ". To go back: git scmproj undo") })
			}
			number, err := strconv.Atoi(strings.TrimLeft(args[0], "#!"))
			if err != nil || number < 1 {
				return usageError("give the number of the root's pull request, or a component and its change")
			}
			done, err := inv.app().CheckoutPullRequest(cmd.Context(), number)
			return inv.report(done.Result, err, func() { inv.done("On branch " + done.Branch + ", at " + strconv.Quote(done.Title) + ".") })
		},
	}
}
