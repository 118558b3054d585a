package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/command/topic"
)

type switchOptions struct {
	create, force, keepGoing bool
}

func newSwitchCommand(inv *invocation) *cobra.Command {
	var options switchOptions
	cmd := &cobra.Command{
		Use:   "switch [-c] BRANCH [COMPONENT...]",
		Short: "Switch the root to a branch, and the components to its pins",
		Long: `Switch the root to a branch and check out, as one step that "git scmproj undo" takes back. A component
ends on its own branch of that name, if that is at the pin. "-" is the branch before.

With -c the branch is started in the root, and in the named components and the subprojects above them.
Without it, naming components adds them to a branch that exists.`,
		Example: `  git scmproj switch -c faster-reads libs/engine libs/net
  git scmproj switch faster-reads docs/manual
  git scmproj switch main`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: inv.completeSwitch,
		RunE:              func(cmd *cobra.Command, args []string) error { return inv.switchBranch(cmd.Context(), options, args) },
	}
	flags := cmd.Flags()
	flags.BoolVarP(&options.create, "create", "c", false, "start the branch, where everything is now")
	flags.BoolVarP(&options.force, "force", "f", false, "save the changes that stand in the way, then overwrite them")
	flags.BoolVarP(&options.keepGoing, "keep-going", "k", false, "move the components that can move, even if others cannot")
	return cmd
}

func (inv *invocation) switchBranch(ctx context.Context, options switchOptions, args []string) error {
	switched, err := inv.app().Switch(ctx, app.Switching{
		Options: topic.Options{Branch: args[0], Create: options.create, Components: args[1:]}, Force: options.force, KeepGoing: options.keepGoing,
	})
	return inv.report(switched.Result, err, func() { inv.done("On branch " + switched.Branch + ".") })
}

// completeSwitch offers the root's branches, and after one of those the components.
func (inv *invocation) completeSwitch(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return inv.completeComponents(cmd, args, typed)
	}
	return inv.completeBranches(cmd, args, typed)
}

// completeBranches offers the root's.
func (inv *invocation) completeBranches(cmd *cobra.Command, _ []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var names []cobra.Completion
	if survey := inv.surveyToComplete(cmd); survey != nil {
		names = topic.BranchNames(cmd.Context(), survey.Root.Repo)
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}
