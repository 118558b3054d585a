package scmproj

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/meta"
)

// UpdateOptions are the flags of the update command.
type UpdateOptions struct {
	// Components, unless empty, limits the update to these names or paths.
	Components []string
	// Landed moves only a pin whose branch was squashed or rebased upstream: to the commit it became.
	Landed bool
	// Keep leaves alone a component that holds commits of the user's.
	Keep bool
	// KeepGoing moves the components that can move. Update then returns both a result and an error.
	KeepGoing bool
	// Registries are asked for versions first: each a URL, a directory, or the name of one that is set up.
	Registries []string
	// OnConflict says what to do when the newest versions do not fit together.
	OnConflict meta.ConflictChoice
	// ChplVersion, unless empty, chooses Mason packages for this Chapel compiler, not for the one on the PATH.
	ChplVersion string
	// DryRun only plans.
	DryRun bool
}

// An UpdateResult says what Update did.
type UpdateResult struct {
	Changes []Change
	Pins    []PinUpdate
}

// A PinUpdate lists what a component's new pin has that the old one lacked, and the reverse.
type PinUpdate struct {
	Path         string
	Gained, Lost []Commit
}

// Update moves components to the tip of their branch, or to the newest version allowed, and pins them.
// The user's commits come along, as with Pull. The new pins are not committed.
func (w *Workspace) Update(ctx context.Context, options UpdateOptions) (UpdateResult, error) {
	return call(ctx, w, options.DryRun, func(a *app.App) (_ UpdateResult, err error) {
		solving := app.SolveOptions{Registries: options.Registries, OnConflict: options.OnConflict}
		if options.ChplVersion != "" {
			if solving.Compiler, err = version.Parse(options.ChplVersion); err != nil {
				return UpdateResult{}, err
			}
		}
		updated, err := a.Update(ctx, app.UpdateOptions{
			Components: options.Components, Landed: options.Landed, SolveOptions: solving,
			IntegrateOptions: app.IntegrateOptions{Keep: options.Keep, KeepGoing: options.KeepGoing},
		})
		result := UpdateResult{Changes: changesOf(updated.Result)}
		if updated.Report != nil {
			for _, pin := range updated.Report.Pins {
				result.Pins = append(result.Pins, PinUpdate{Path: pin.Path, Gained: commitsOf(pin.Gained), Lost: commitsOf(pin.Lost)})
			}
		}
		return result, err
	})
}
