package scmproj

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// PullOptions are the flags of the pull command.
type PullOptions struct {
	// Keep leaves alone a component that holds commits of the user's.
	Keep bool
	// KeepGoing moves the components that can move. Pull then returns both a result and an error.
	KeepGoing bool
	// DryRun only plans.
	DryRun bool
}

// A PullResult says what Pull did.
type PullResult struct {
	// Upstream is the branch that was pulled, such as "origin/main". It is empty for a root with no remote.
	Upstream string
	// Incoming lists the root's commits that were new here.
	Incoming []Commit
	// Changes ends with those that the user's subscriptions made.
	Changes []Change
}

// Pull pulls the root and brings the components along, all or nothing. The user's commits are rebased on
// a new pin or, if they are pushed, merged with it. Then the user's subscriptions are merged and tested;
// if one of those fails, the pull stays, and both a result and an error are returned.
func (w *Workspace) Pull(ctx context.Context, options PullOptions) (PullResult, error) {
	return call(ctx, w, options.DryRun, func(a *app.App) (PullResult, error) {
		pulled, err := a.Pull(ctx, app.PullOptions{IntegrateOptions: app.IntegrateOptions{Keep: options.Keep, KeepGoing: options.KeepGoing}})
		report := pulled.Report
		if report == nil {
			return PullResult{}, err
		}
		result := PullResult{Upstream: repourl.Mask(report.Upstream), Incoming: commitsOf(report.Incoming), Changes: changesOf(report.Result)}
		if pulled.Patches != nil {
			result.Changes = append(result.Changes, changesOf(&engine.Result{Actions: pulled.Patches.Actions})...)
		}
		return result, err
	})
}
