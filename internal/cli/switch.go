package cli

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
)

func newSwitchCommand(inv *invocation) *cobra.Command {
	var options app.SwitchOptions
	cmd := &cobra.Command{
		Use:   "switch [-c [--from REV]] BRANCH [COMPONENT...] | --detach [REV]",
		Short: "Switch the root to a branch, and the components to its pins",
		Long: `Switch the root to a branch and check out, as one step that "git scmproj undo" takes back. A component
ends on its own branch of that name, if that is at the pin. "-" is the branch before.

With -c the branch is started in the root, and in the named components and the subprojects above them.
Without it, naming components adds them to a branch that exists. --from starts it at another revision
of the root, such as a release, and checks that out.`,
		Example: `  git scmproj switch -c faster-reads libs/engine libs/net
  git scmproj switch faster-reads docs/manual
  git scmproj switch -c release-2.0 --from v2.0
  git scmproj switch main`,
		ValidArgsFunction: inv.completeSwitch,
		RunE:              func(cmd *cobra.Command, args []string) error { return inv.switchBranch(cmd.Context(), options, args) },
	}
	flags := cmd.Flags()
	flags.BoolVarP(&options.Create, "create", "c", false, "start the branch, where everything is now")
	flags.StringVar(&options.From, "from", "", "with -c: start it at this `REV` of the root")
	flags.BoolVarP(&options.Detach, "detach", "d", false, "go to a revision of the root, on no branch")
	cmd.MarkFlagsMutuallyExclusive("create", "detach")
	addForceFlag(cmd, &options.Force)
	addKeepGoingFlag(cmd, &options.KeepGoing)
	return cmd
}

func (inv *invocation) switchBranch(ctx context.Context, options app.SwitchOptions, args []string) error {
	switch {
	case options.From != "" && !options.Create:
		return usageError("--from goes with -c")
	case options.Detach && len(args) > 1:
		return usageError("--detach takes one revision, and no component")
	case options.Detach:
		options.From = cmp.Or(first(args), "HEAD")
	case len(args) == 0:
		return usageError("name the branch to switch to; to see the topics: git scmproj branch")
	default:
		options.Branch, options.Components = args[0], args[1:]
	}
	switched, err := inv.app().Switch(ctx, options)
	return inv.report(switched.Result, err, func() {
		if options.Detach {
			inv.done("At " + options.From + ", on no branch. To work here: git scmproj switch -c BRANCH")
		} else {
			inv.done("On branch " + switched.Branch + ".")
		}
	})
}

// completeSwitch offers the root's branches, and after one of those the components.
func (inv *invocation) completeSwitch(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return inv.completeComponents(cmd, args, typed)
	}
	return inv.completeBranches(cmd, args, typed)
}
