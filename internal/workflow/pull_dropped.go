package workflow

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/dropped"
	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// recoverDropped joins the pins that a merge or rebase with plain git gave up, as when the user settled a
// conflict in the root by hand. One that does not join easily keeps its reminder.
func (k *pinKeeper) recoverDropped(ctx context.Context, survey *engine.Survey) map[engine.ID]engine.Target {
	targets := map[engine.ID]engine.Target{}
	pins, _ := DroppedPins(ctx, k.w, survey)
	for _, c := range survey.Root.Components {
		for _, pin := range pins {
			if pin.Project != "." || pin.Component != c.Name || c.Repo == nil || c.Skipped || c.WantedBy != engine.BySnapshot {
				continue
			}
			if target, isJoined := k.recoverPin(ctx, c, pin.Pin); isJoined {
				targets[c.ID] = target
				break
			}
		}
	}
	return targets
}

// recoverPin merges the two pins in a tree that is at one of them.
func (k *pinKeeper) recoverPin(ctx context.Context, c *engine.Component, pin dropped.Pin) (engine.Target, bool) {
	at, err := c.Repo.Position(ctx)
	if err != nil || at.Revision != c.Pin && at.Revision != pin.Dropped {
		return engine.Target{}, false
	}
	clash := &pinClash{Component: c, keeper: k, mine: c.Pin, theirs: pin.Dropped}
	if at.Revision == pin.Dropped {
		clash.mine, clash.theirs = pin.Dropped, c.Pin
	}
	if clash.fetch(ctx) != nil {
		return engine.Target{}, false
	}
	// Where the dropped pin contains the kept one, that may be a step back which someone meant.
	if isAhead, err := c.Repo.Contains(ctx, pin.Dropped, c.Pin); isAhead || err != nil {
		return engine.Target{}, false
	}
	if landed, err := c.Repo.Landed(ctx, pin.Dropped, "", c.Pin); landed || err != nil {
		return engine.Target{}, false
	}
	merged, _, err := k.reconcile(ctx, c.Sub, c.Repo, vcs.Reconciliation{Tip: clash.mine, Other: clash.theirs, Message: mergeMessage(clash.theirs)})
	if err != nil {
		return engine.Target{}, false
	}
	k.joins[c.ID] = &JoinedPin{Path: c.Path, Mine: clash.mine, Theirs: clash.theirs, Pin: merged, how: engine.Merged}
	return engine.Target{Revision: string(merged), Branch: at.Branch, Pin: true}, true
}
