package cli

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/command/checkout"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// checkoutOptions are the flags that clone shares.
type checkoutOptions struct {
	checkout.Options
	depth uint
}

func (o *checkoutOptions) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	addKeepFlag(cmd, &o.Keep)
	flags.BoolVar(&o.Rebase, "rebase", false, "rebase your commits on the new revision")
	addForceFlag(cmd, &o.Force)
	addKeepGoingFlag(cmd, &o.KeepGoing)
	flags.UintVar(&o.depth, "depth", 0, "make new clones shallow, with `N` commits")
	flags.StringVar(&o.Filter, "filter", "", "make new clones partial, with a `FILTER` such as blob:none")
	cmd.MarkFlagsMutuallyExclusive("keep", "rebase", "force")
}

func (o *checkoutOptions) read() checkout.Options {
	o.Depth = int(o.depth)
	return o.Options
}

func newCheckoutCommand(inv *invocation) *cobra.Command {
	var options checkoutOptions
	cmd := &cobra.Command{
		Use:   "checkout [COMPONENT...]",
		Short: "Check out each component at its pin",
		Long: `Check out every component, or the named ones, at the revision that the project
gives it, usually its pin. Run it after a plain "git pull" or "git switch" in
the root. Missing components are cloned, and those that the project no longer
lists are parked in the state directory.

All components move or none does, and no work is lost: uncommitted changes come
along, and your commits stay on their branch.`,
		Example: `  git scmproj checkout
  git scmproj checkout --rebase libs/engine`,
		ValidArgsFunction: inv.completeComponents,
		RunE:              func(cmd *cobra.Command, args []string) error { return inv.checkout(cmd.Context(), &options, args) },
	}
	options.addFlags(cmd)
	return cmd
}

func (inv *invocation) checkout(ctx context.Context, flags *checkoutOptions, words []string) error {
	changed, err := inv.app().Checkout(ctx, flags.read(), words)
	if changed.Versions != nil {
		return inv.reportResolved(changed, err)
	}
	return inv.reportCheckout(changed.Result, err)
}

// reportCheckout is report, with a closing line on the components as a whole.
func (inv *invocation) reportCheckout(result *engine.Result, err error) error {
	return inv.report(result, err, func() {
		switch exact := checkout.CountAtRevision(result); {
		case result.Selected == 0:
			inv.done("There are no components to check out.")
		case exact < result.Selected:
			inv.done(atRevision(exact, result.Selected) + "; the rest have your commits.")
		default:
			inv.done(atRevision(exact, result.Selected) + ".")
		}
	})
}

// allOf starts a sentence on two or more things.
func allOf(count int, noun string) string {
	if count == 2 {
		return "Both " + noun + "s"
	}
	return "All " + refusal.Count(count, noun)
}

// atRevision words how many components are where they should be.
func atRevision(count, total int) string {
	switch {
	case total == 1:
		return strconv.Itoa(count) + " of 1 component is at its revision"
	case count == total:
		return allOf(total, "component") + " are at their revision"
	case count == 1:
		return "1 of " + refusal.Count(total, "component") + " is at its revision"
	default:
		return strconv.Itoa(count) + " of " + refusal.Count(total, "component") + " are at their revision"
	}
}
