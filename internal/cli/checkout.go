package cli

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/resolver"
	"github.com/scmproj/git-scmproj/internal/vet"
	"github.com/scmproj/git-scmproj/internal/workflow"
)

// checkoutOptions are the flags that clone shares.
type checkoutOptions struct {
	keep, rebase, force, keepGoing bool
	depth                          uint
	filter                         string
}

func (o *checkoutOptions) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&o.keep, "keep", false, "leave alone a component that holds commits of yours")
	flags.BoolVar(&o.rebase, "rebase", false, "replay your commits on the new revision")
	flags.BoolVarP(&o.force, "force", "f", false, "save the changes that stand in the way, then overwrite them")
	flags.BoolVarP(&o.keepGoing, "keep-going", "k", false, "move the components that can move, even if others cannot")
	flags.UintVar(&o.depth, "depth", 0, "make new clones shallow, with `N` commits")
	flags.StringVar(&o.filter, "filter", "", "make new clones partial, with a `FILTER` such as blob:none")
	cmd.MarkFlagsMutuallyExclusive("keep", "rebase", "force")
}

func (o *checkoutOptions) request(a *app) (engine.Request, error) {
	request := engine.Request{
		Selection: a.selection(), Remember: true, DryRun: a.dryRun,
		Force: o.force, KeepGoing: o.keepGoing, Depth: int(o.depth), Filter: o.filter,
		Wording: engine.Wording{Force: engine.ForceAgain},
	}
	if o.keep {
		request.Commits = engine.Keep
	}
	if o.rebase {
		request.Commits = engine.Rebase
	}
	if err := vet.Argument("filter", o.filter); err != nil {
		return request, usageError(err.Error())
	}
	return request, nil
}

func newCheckoutCommand(a *app) *cobra.Command {
	var options checkoutOptions
	cmd := &cobra.Command{
		Use:   "checkout [COMPONENT...]",
		Short: "Bring every component to its revision",
		Long: `Bring every component, or the named ones, to its revision: clone what is missing, move what has
changed, and park what the project no longer lists.

It is all or nothing, and never loses work. Changes that do not collide are carried along, and your
commits stay on their branch. "git scmproj undo" takes it back.

In a directory that has only a newt, Ryppl or Mason manifest, it does what "git scmproj resolve" does.`,
		Example: `  git scmproj checkout
  git scmproj checkout --rebase libs/engine
  git scmproj checkout --subset docs --dry-run`,
		ValidArgsFunction: a.completeComponents,
		RunE:              func(cmd *cobra.Command, args []string) error { return a.checkout(cmd.Context(), &options, args) },
	}
	options.addFlags(cmd)
	return cmd
}

func (a *app) checkout(ctx context.Context, options *checkoutOptions, words []string) error {
	request, err := options.request(a)
	if err != nil {
		return err
	}
	request.Wording.Force = engine.ForceCheckout
	w, err := a.openVersioned(ctx, false)
	if err != nil {
		return err
	}
	if len(words) == 0 && workflow.HasOnlyManifest(w) {
		return a.resolve(ctx, w, &solveOptions{}, resolver.Request{}, request)
	}
	if request.Only, err = w.Identify(ctx, request.Selection, words); err != nil {
		return err
	}
	if options.rebase {
		// Files that do not load are for the engine to report, or to repair.
		survey, _ := w.Load(ctx, request.Selection)
		return a.reportCheckout(workflow.RunKeepingPins(ctx, w, survey, request))
	}
	return a.reportCheckout(w.Run(ctx, request))
}

// reportCheckout is report, with a closing line on the components as a whole.
func (a *app) reportCheckout(result *engine.Result, err error) error {
	if err := a.report(result, err); err != nil {
		return err
	}
	exact := result.Selected
	for _, action := range result.Actions {
		if action.Kind == engine.Kept || action.Kind == engine.Rebased || action.Kind == engine.Merged {
			exact--
		}
	}
	switch {
	case result.Selected == 0:
		a.done("There are no components to check out.")
	case exact < result.Selected:
		a.done(atRevision(exact, result.Selected) + "; the rest have your commits.")
	default:
		a.done(atRevision(exact, result.Selected) + ".")
	}
	return nil
}

// atRevision words how many components are where they should be.
func atRevision(count, total int) string {
	switch {
	case total == 1:
		return strconv.Itoa(count) + " of 1 component is at its revision"
	case count == total:
		return "All " + refusal.Count(total, "component") + " are at their revision"
	case count == 1:
		return "1 of " + refusal.Count(total, "component") + " is at its revision"
	default:
		return strconv.Itoa(count) + " of " + refusal.Count(total, "component") + " are at their revision"
	}
}
