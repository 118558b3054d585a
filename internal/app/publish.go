package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/publish"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// A Publishing holds the user's choices for Publish.
type Publishing struct {
	// Lease replaces the commits of a remote that the user has seen.
	Lease bool
	// Remote, if set, gets every push.
	Remote string
}

// Publish pushes the components that hold unpublished pins, and then the root.
func (a *App) Publish(ctx context.Context, words Publishing) (*publish.Report, error) {
	if words.Remote != "" {
		if err := checkRemoteName(words.Remote); err != nil {
			return nil, err
		}
	}
	return change(ctx, a, a.Open, "publish", func(w *engine.Writer) (*publish.Report, error) {
		return a.warnOfPublished(publish.Run(ctx, w, publish.Options{Selection: a.Selection, Lease: words.Lease, Remote: words.Remote, DryRun: a.DryRun}))
	})
}

// CheckPins asks the remotes whether they have the pins, and changes nothing.
func (a *App) CheckPins(ctx context.Context, words publish.CheckOptions) (*publish.Report, error) {
	w, err := a.Open(ctx)
	if err != nil {
		return nil, err
	}
	words.Selection = a.Selection
	return a.warnOfPublished(publish.Check(ctx, w, words))
}

func (a *App) warnOfPublished(report *publish.Report, err error) (*publish.Report, error) {
	if report != nil {
		a.warnOfDropped(report.DroppedPins)
	}
	return report, err
}
