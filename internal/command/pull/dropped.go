package pull

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// recoverDropped joins the pins that a merge or rebase with plain git gave up, as when the user resolved a
// conflict in the root by hand. A pin that cannot be joined is left, and status goes on mentioning it.
func (p *puller) recoverDropped(ctx context.Context, survey *workspace.Survey) map[workspace.ID]engine.Target {
	targets := map[workspace.ID]engine.Target{}
	pins, _ := workspace.DroppedPins(ctx, p.w.Workspace, survey)
	for _, c := range survey.Root.Components {
		for _, pin := range pins {
			if pin.Project != "." || pin.Component != c.Name || c.Repo == nil || c.Skipped || c.WantedBy != workspace.BySnapshot {
				continue
			}
			at, err := c.Repo.Position(ctx)
			if err != nil {
				break
			}
			if merged := p.joiner.Recover(ctx, p.w.ComponentToJoin(c), at.Revision, c.Pin, pin.Dropped); merged != "" {
				target := engine.Target{Revision: string(merged), Pin: true, Basis: engine.Basis{At: at}}
				// The engine brings along the commits on top of a pin.
				if at.Revision == c.Pin || at.Revision == pin.Dropped {
					target.Branch = at.Branch
				}
				targets[c.ID] = target
				break
			}
		}
	}
	return targets
}
