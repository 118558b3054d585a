package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newPatchSwitchCommand(inv *invocation) *cobra.Command {
	var options patch.SwitchOptions
	cmd := &cobra.Command{
		Use:   "switch [COMPONENT] [PATCH]",
		Short: "Switch to the release branch that has your patch",
		Long: `Once a release branch has your patch, switch the component to that branch. Your
other commits come along. On a conflict nothing changes.`,
		Example:           `  git scmproj patch switch libs/engine`,
		Args:              cobra.MaximumNArgs(2),
		ValidArgsFunction: inv.completeComponentFirst,
		RunE: inv.onComponent(app.Arity{Most: 1}, func(cmd *cobra.Command, component string, rest []string) error {
			options.Component, options.Patch = component, first(rest)
			result, err := inv.app().SwitchPatch(cmd.Context(), options)
			return reportPatch(inv, result, err, func(switched *patch.Switched) {
				inv.printActions(switched.Actions)
				inv.printSwitch(&switched.Switch)
			})
		}),
	}
	cmd.Flags().StringVar(&options.To, "to", "", "switch to `BRANCH`, if several have the patch")
	return cmd
}

func (inv *invocation) printSwitch(switched *patch.Switch) {
	line := switched.Label() + inv.did(" is now on ", " would be on ") + switched.Branch + ", which has the patch " + switched.Patch
	if switched.Merged {
		line += ", merged into your history, as that has a merge with changes of yours"
	} else if switched.Carried > 0 {
		line += ", with your " + refusal.Count(switched.Carried, "other commit") + " on top"
	}
	inv.console.Done(line + ".")
	if switched.SavedOn != "" {
		inv.console.Tell(switched.Label() + ": what your branch " + switched.Branch + " had before you reworked it" + inv.did(" is", " would be") + " saved on " + switched.SavedOn)
	}
}
