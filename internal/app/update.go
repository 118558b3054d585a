package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/update"
	"github.com/scmproj/git-scmproj/internal/command/versions"
	"github.com/scmproj/git-scmproj/internal/convert/importer"
	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// UpdateOptions say what Update moves, and how.
type UpdateOptions struct {
	IntegrateOptions
	SolveOptions
	Components []string
	// Landed moves only the pins that were squashed or rebased upstream.
	Landed bool
	// From names a remote whose branch is merged into the pins, in place of the origin's.
	From string
}

// Updated says what Update did. Report is nil if it changed nothing, or if there was only a manifest of versions.
type Updated struct {
	Changed
	Report *update.Report
}

// Update moves components to their newest commit or version, and pins them.
func (a *App) Update(ctx context.Context, options UpdateOptions) (Updated, error) {
	if err := options.check(); err != nil {
		return Updated{}, err
	}
	return change(ctx, a, a.openOrManifest, "update", func(w *engine.Writer) (Updated, error) {
		if versions.HasOnlyManifest(w.Workspace) {
			changed, err := a.resolve(ctx, w, options.SolveOptions, resolver.Request{UpdateAll: true}, engine.Request{})
			return Updated{Changed: changed}, err
		}
		updating := update.Options{Components: options.Components, Landed: options.Landed, From: options.From, Versions: a.versions(options.SolveOptions)}
		updating.PinnedBy = importer.PinnedBy
		typed := append([]string{"update"}, options.Components...)
		if options.Landed {
			typed = append(typed, "--landed")
		} else if options.From != "" {
			typed = append(typed, "--from", options.From)
		}
		report, err := update.Run(ctx, w, updating, a.integrating(options.IntegrateOptions, typed...))
		if report == nil {
			return Updated{}, err
		}
		wayBack := "\nto go back: git scmproj undo"
		if a.DryRun {
			// After a dry run, undo would undo the command before.
			wayBack = ""
		}
		for _, pin := range report.Pins {
			if len(pin.Lost) > 0 {
				a.warnLast(integrate.SayLost(pin.Path, pin.Lost) + wayBack)
			}
		}
		return Updated{Changed: Changed{Result: report.Result}, Report: report}, err
	})
}
