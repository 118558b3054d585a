package update

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// targetInManifest aims at the tip for an entry that follows a branch or that the manifest itself pins. It says
// why any other stays.
func (u *updater) targetInManifest(c *workspace.Component) error {
	whyFixed := c.WhyFixed()
	switch {
	case whyFixed != nil && !errors.Is(whyFixed, workspace.ErrFloats):
		return whyFixed
	case c.WantedBy != workspace.ByConfig:
		u.targets[c.ID] = engine.Target{Tip: true, Pin: whyFixed == nil}
	case !slices.Contains(c.Project.Importers, c.Name):
		return refusal.New(c.Config.At.String()+" holds it at "+cmp.Or(c.Config.Branch, c.Wanted), "change that, then: git scmproj checkout")
	}
	return nil
}

// run hands the request to the engine. If that moves a component whose manifest is imported, it then checks out
// what that lists.
func (u *updater) run(ctx context.Context, w *engine.Writer, request engine.Request) (result *engine.Result, err error) {
	importers := u.survey.Root.Importers
	if len(importers) == 0 {
		return w.Run(ctx, request)
	}
	named := workspace.NewNamed(workspace.IDs(u.named))
	request.Renews = func(id workspace.ID) bool { return len(u.named) == 0 || named.Has(id) }
	err = w.Atomically(ctx, func() (err error) {
		if result, err = w.Run(ctx, request); err != nil || !slices.ContainsFunc(result.Actions, func(action engine.Action) bool { return slices.Contains(importers, action.Name) }) {
			return err
		}
		if request.DryRun {
			result.Untold = append(result.Untold, "A dry run cannot tell what the imported manifests then list.")
			return nil
		}
		request.Only, request.Target, request.Renews, request.Also = nil, nil, nil, nil
		followed, err := w.Run(ctx, request)
		if err == nil {
			result.Actions = append(result.Actions, followed.Actions...)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}
