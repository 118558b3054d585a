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
		Use:   "switch [-c] BRANCH [COMPONENT...] | --detach [REV]",
		Short: "Switch to a branch, or start one, across the repositories",
		Long: `Switch the root to BRANCH, and check out the components at its pins. "-" is the
previous branch.

With -c, start the branch. Components that you name get it now, and any other
when "git scmproj commit" first commits or pins there.`,
		Example: `  git scmproj switch -c faster-reads
  git scmproj switch main`,
		ValidArgsFunction: inv.completeSwitch,
		RunE:              func(cmd *cobra.Command, args []string) error { return inv.switchBranch(cmd.Context(), options, args) },
	}
	flags := cmd.Flags()
	flags.BoolVarP(&options.Create, "create", "c", false, "start the branch at the current commits")
	flags.StringVar(&options.From, "from", "", "with -c: start it at this `REV` of the root")
	flags.BoolVarP(&options.Detach, "detach", "d", false, "check out a revision of the root, on no branch")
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
