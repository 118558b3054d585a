package scmproj

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/command/topic"
)

// SwitchOptions are the flags of the switch command.
type SwitchOptions struct {
	// Create starts the branch, where everything is now.
	Create bool
	// Components, by name or path, get the branch too.
	Components []string
	// Force saves the changes that stand in the way, and then overwrites them.
	Force bool
	// KeepGoing moves the components that can move. Switch then returns both changes and an error.
	KeepGoing bool
	// DryRun only plans.
	DryRun bool
}

// Switch puts the root on a branch and the components at its pins, all or nothing. The branch "-" is the
// one before.
func (w *Workspace) Switch(ctx context.Context, branch string, options SwitchOptions) ([]Change, error) {
	return call(ctx, w, options.DryRun, func(a *app.App) ([]Change, error) {
		switched, err := a.Switch(ctx, app.SwitchOptions{
			Options: topic.Options{Branch: branch, Create: options.Create, Components: options.Components},
			Force:   options.Force, KeepGoing: options.KeepGoing,
		})
		return changesOf(switched.Result), err
	})
}
