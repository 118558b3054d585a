package engine

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// isDropped reports whether no component wants the tree any more. Below a subproject that takes no
// part, or could not be read, nothing is known to be dropped.
func (p *planner) isDropped(t *tree) bool {
	if t.match != nil || t.owner == "" || !p.concerns(t.owner) {
		return false
	}
	for id := t.owner; id != p.ID; id = id.Parent() {
		if n := p.nodes[id]; n != nil {
			isKnown := n.passedThrough && n.project != nil || !n.isLeftAlone && (!n.unfetched || id == t.owner)
			return isKnown && !n.blocked()
		}
	}
	return true
}

// findDroppedWork looks for work in each dropped tree.
func (p *planner) findDroppedWork(ctx context.Context) error {
	var dropped []*tree
	for _, t := range p.trees {
		if t.work == nil && p.isDropped(t) {
			dropped = append(dropped, t)
		}
	}
	return parallel.Each(p.DiskJobs(), dropped, func(t *tree) error {
		t.work = new(vcs.WorkIn(ctx, t.repo))
		return context.Cause(ctx)
	})
}

// holdsWork reports whether a dropped tree has to stay in its place, and cannot be parked.
func (t *tree) holdsWork(ctx context.Context) bool {
	return t.work != nil && (!t.work.IsNone() || t.repo.Underway(ctx) != "")
}

// inLeftProject reports whether a tree is part of a dropped subproject that stays for its own work.
func (p *planner) inLeftProject(ctx context.Context, t *tree) bool {
	for id := t.owner.Parent(); id != p.ID; id = id.Parent() {
		for _, outer := range p.treesOf[id] {
			if p.isDropped(outer) && outer.holdsWork(ctx) {
				return true
			}
		}
	}
	return false
}

// becomesSubmodule reports whether the repository around a tree will have that as a submodule, as after a
// conversion. Parked, it would only be cloned again.
func (p *planner) becomesSubmodule(ctx context.Context, t *tree) bool {
	outer := p.root
	if holder := p.trees[relpath.Enclosing(p.trees, t.place)]; holder != nil {
		outer = holder.match
	}
	if !outer.active() || outer.tree == nil || !relpath.Within(t.place, outer.tree.place) || vcs.SuperprojectOf(outer.tree.repo) == nil {
		return false
	}
	inner := relpath.Below(t.place, outer.tree.place)
	if entry, isChanged := outer.impact.Changed[inner]; isChanged {
		return entry == vcs.Submodule
	}
	staged, _ := vcs.SuperprojectOf(outer.tree.repo).GitlinksAt(ctx, "", []string{inner})
	return staged[inner] != ""
}

// describeWork says what keeps a dropped tree in its place.
func (t *tree) describeWork(ctx context.Context) string {
	if operation := t.repo.Underway(ctx); operation != "" {
		return "an unfinished " + operation
	}
	return t.work.String()
}
