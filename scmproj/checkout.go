package scmproj

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/command/checkout"
)

// CheckoutOptions are the flags of the checkout command.
type CheckoutOptions struct {
	// Components, unless empty, limits the checkout to these names or paths.
	Components []string
	// Keep leaves alone a component that holds commits of the user's. Otherwise Rebase rebases them on
	// the new revision. With neither they stay on their branch.
	Keep, Rebase bool
	// Force saves the changes that stand in the way, and then overwrites them. Unlike the flag, it may be
	// set along with Keep or Rebase.
	Force bool
	// KeepGoing moves the components that can move. Checkout then returns both changes and an error.
	KeepGoing bool
	// Depth, if above 0, makes new clones shallow. Filter, such as "blob:none", makes them partial.
	Depth  int
	Filter string
	// DryRun only plans.
	DryRun bool
}

// Checkout brings the components to their revisions, all or nothing. When some cannot move, the error
// is a *RefusalError. If ctx ends, the workspace is rolled back.
func (w *Workspace) Checkout(ctx context.Context, options CheckoutOptions) ([]Change, error) {
	return call(ctx, w, options.DryRun, func(a *app.App) ([]Change, error) {
		how := checkout.Options{
			Keep: options.Keep, Rebase: options.Rebase, Force: options.Force, KeepGoing: options.KeepGoing,
			Depth: options.Depth, Filter: options.Filter,
		}
		changed, err := a.Checkout(ctx, how, options.Components)
		return changesOf(changed.Result), err
	})
}
