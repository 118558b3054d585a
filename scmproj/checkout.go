package scmproj

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/checkout"
	"github.com/scmproj/git-scmproj/snapshot"
)

// CheckoutOptions are the flags of the checkout command.
type CheckoutOptions struct {
	// Components, unless empty, limits the checkout to these names or paths.
	Components []string
	// Keep leaves alone a component that holds commits of the user's. Otherwise Rebase replays them on
	// the new revision. With neither they stay on their branch.
	Keep, Rebase bool
	// Force saves the changes that stand in the way, and then overwrites them.
	Force bool
	// KeepGoing moves the components that can move. Checkout then returns both changes and an error.
	KeepGoing bool
	// DryRun only plans.
	DryRun bool
}

// A Change is what a checkout did to one component.
type Change struct {
	Name, Path string
	// From is empty for a component that arrived, and To for one that was dropped.
	From, To snapshot.Revision
	// Notes say where the user's work is now.
	Notes []string
}

// Checkout brings the components to their revisions, all or nothing. When some cannot move, the error
// is a *RefusalError. If ctx ends, the workspace is rolled back.
func (w *Workspace) Checkout(ctx context.Context, options CheckoutOptions) ([]Change, error) {
	w.app.DryRun = options.DryRun
	changed, err := w.app.Checkout(ctx, checkout.Options{Keep: options.Keep, Rebase: options.Rebase, Force: options.Force, KeepGoing: options.KeepGoing}, options.Components)
	result := changed.Result
	if result == nil {
		return nil, public(err)
	}
	changes := make([]Change, len(result.Actions))
	for i, action := range result.Actions {
		changes[i] = Change{Name: action.Name, Path: action.Path, From: action.From, To: action.To, Notes: action.Notes}
	}
	return changes, public(err)
}
