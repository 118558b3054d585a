package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/checkout"
	"github.com/scmproj/git-scmproj/internal/command/versions"
	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// Checkout brings the components that words name, or all, to their revisions. Where there is only a
// manifest of versions, it resolves that.
func (a *App) Checkout(ctx context.Context, options checkout.Options, words []string) (Changed, error) {
	if err := checkCheckout(options); err != nil {
		return Changed{}, err
	}
	return change(ctx, a, a.openOrManifest, "checkout", func(w *engine.Writer) (Changed, error) {
		request := options.Request(a.request())
		request.Wording.Force, request.Wording.Keep = engine.ForceCheckout, withKeep(append([]string{"checkout"}, words...)...)
		if len(words) == 0 && versions.HasOnlyManifest(w.Workspace) {
			return a.resolve(ctx, w, SolveOptions{}, resolver.Request{}, request)
		}
		result, err := checkout.Run(ctx, w, request, words)
		return Changed{Result: result}, err
	})
}

// Fetch downloads what a checkout of each of the root's revisions needs, or of the files on disk.
func (a *App) Fetch(ctx context.Context, revisions []string) (*engine.Result, error) {
	if err := checkRevisions(revisions); err != nil {
		return nil, err
	}
	return change(ctx, a, a.Open, "fetch", func(w *engine.Writer) (*engine.Result, error) {
		return checkout.Fetch(ctx, w, engine.Request{Selection: a.Selection, DryRun: a.DryRun}, revisions)
	})
}
