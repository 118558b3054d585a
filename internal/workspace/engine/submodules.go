package engine

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// A SubmoduleKeeper keeps the trees of a project of submodules as git submodule has them.
type SubmoduleKeeper interface {
	// Release returns the step that puts a submodule's repository into its tree before that leaves its place, or nil.
	// For a dropped one it may return the step that removes the tree instead, and reports that with isGone.
	Release(ctx context.Context, w *workspace.Workspace, tree vcs.Repository, isDropped bool) (step journal.Step, isGone bool)
	// Register returns the steps that make submodules of the components: those that go before their trees arrive, and
	// those that go after. The project is in its place. isAll is set if the user has left none out.
	Register(ctx context.Context, w *workspace.Workspace, project *workspace.Project, present, arriving []*workspace.Component, isAll bool) (before, after journal.Stage, err error)
	// Stray returns the path, from its project, of the tree that plain git left behind when it renamed a submodule, or "".
	Stray(c *workspace.Component) string
	// Revive makes a tree in the slot from the repository that git still keeps for a submodule, and returns the way to
	// give that back. That is nil if git keeps none.
	Revive(ctx context.Context, w *workspace.Workspace, c *workspace.Component, slot state.Slot) (giveBack func() error, err error)
}

// isSubmodule reports whether the node's tree is to be a submodule like any that git makes.
func (p *planner) isSubmodule(n *node) bool {
	return n.Project.Kind == workspace.Submodules && p.Submodules != nil && p.isUnconverted()
}

// revive takes up the repository of a submodule whose tree plain git has removed, with its branches and stashes.
func (p *planner) revive(ctx context.Context, n *node) (bool, error) {
	if !p.isSubmodule(n) || p.request.DryRun || p.downloadOnly {
		return false, nil
	}
	slot := state.NewSlot(state.Parked, n.ID)
	giveBack, err := p.Submodules.Revive(ctx, p.Workspace, n.Component, slot)
	if giveBack == nil {
		return false, err
	}
	p.matching.Lock()
	p.revived = append(p.revived, giveBack)
	p.matching.Unlock()
	if n.tree, err = p.openTree(ctx, p.State.SlotPath(slot)); n.tree == nil {
		return false, err
	}
	n.tree.owner, n.tree.slot, n.tree.match, n.kind = n.ID, slot, n, Returned
	return true, n.tree.inferBaseline(ctx, n.Component, n.tree.at.Revision)
}

// giveBackRevived returns to git the repositories that a refused change has no use for.
func (p *planner) giveBackRevived() {
	for _, giveBack := range slices.Backward(p.revived) {
		if err := giveBack(); err != nil {
			p.Warn(err.Error() + "\nits repository is parked, and comes back with: git scmproj checkout")
		}
	}
}

// planReleases finds the steps that go before trees are lifted, the innermost first, or that take the place of lifting them.
func (l *layout) planReleases(ctx context.Context) {
	lifted := map[string]*tree{}
	for t := range l.lifted {
		lifted[t.place] = t
	}
	l.retirements = map[string]journal.Step{}
	for _, level := range slices.Backward(levels(lifted)) {
		var stage journal.Stage
		for _, place := range level {
			t := lifted[place]
			switch step, isGone := l.Submodules.Release(ctx, l.Workspace, t.repo, l.lifted[t].In(state.Parked) && l.isUnconverted() && !l.isWanted(place)); {
			case isGone:
				l.retirements[place] = step
			case step != nil:
				stage = append(stage, step)
			}
		}
		l.containment = append(l.containment, stage)
	}
}

// registrations returns the stages that go before and after the arrival of the trees at these places.
func (a *applier) registrations(ctx context.Context, places []string) (before, after journal.Stage, err error) {
	var projects []*workspace.Project
	present, arriving := map[*workspace.Project][]*workspace.Component{}, map[*workspace.Project][]*workspace.Component{}
	for _, place := range places {
		t := a.final[place]
		n := t.match
		if !n.active() || !a.isSubmodule(n) {
			continue
		}
		if present[n.Project] == nil {
			projects = append(projects, n.Project)
		}
		present[n.Project] = append(present[n.Project], n.Component)
		if a.slotOf(t) != "" {
			arriving[n.Project] = append(arriving[n.Project], n.Component)
		}
	}
	for _, project := range projects {
		isAll := len(a.request.Only) == 0 && len(a.request.Subsets) == 0
		first, then, err := a.Submodules.Register(ctx, a.Workspace, project, present[project], arriving[project], isAll)
		before, after = append(before, first...), append(after, then...)
		if err != nil {
			return nil, nil, err
		}
	}
	return before, after, nil
}
