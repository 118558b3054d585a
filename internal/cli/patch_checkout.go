package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newPatchCheckoutCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "checkout [COMPONENT] PATCH",
		Short: "Check out a patch, to read it or add to it",
		Long: `Put the component on the branch patch/NAME. Commit follow-ups there, and send
them with "patch send". To go back, run "git scmproj checkout", or in the
library's own clone "git switch -".`,
		Example:           `  git scmproj patch checkout libs/engine reads`,
		Args:              cobra.RangeArgs(1, 2),
		ValidArgsFunction: inv.completeComponentFirst,
		RunE: inv.onComponent(app.Arity{Least: 1, Most: 1}, func(cmd *cobra.Command, component string, rest []string) error {
			result, err := inv.app().CheckoutPatch(cmd.Context(), component, rest[0])
			return reportPatch(inv, result, err, func(done *patch.CheckedOut) {
				inv.printActions(done.Actions)
				inv.done("To add a follow-up, commit it there, then: git scmproj patch send " + refusal.Word(component))
			})
		}),
	}
}
