package engine

import (
	"cmp"
	"context"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// A layout says where every tree ends up. To get there, trees are first lifted out of the workspace,
// the innermost first, and then put down from the outside in; so any change of paths and nesting is
// the same few steps.
type layout struct {
	*planner
	// order holds the nodes in path order.
	order []*node
	// final holds the trees by the place where they end up.
	final map[string]*tree
	// lifted holds the slot for each tree that has to leave its place, for good or for a moment.
	lifted map[*tree]state.Slot
	// parked and left are the dropped trees that go, and that stay.
	parked, left []*tree
	// retirements holds, by place, the steps that remove lifted trees which need no slot.
	retirements map[string]journal.Step
	// handedOver holds the dropped trees that stay as submodules, and are ours no more.
	handedOver map[*tree]bool
	// unlinks remove the links and copies that are no longer wanted, or are in the way.
	unlinks journal.Stage
	// cleared holds the absolute paths of what lifting and unlinking take away.
	cleared map[string]bool
	// markers lists the absolute paths of our markers that a new revision needs the room of.
	markers []string
	// holders has the places of the trees that others will lie in.
	holders map[string]bool
	// containment gives the trees in contained, by their present place, their own history.
	containment []journal.Stage
	contained   map[string]bool
	// refused is set once a component is refused, which calls for another layout.
	refused bool
}

// arrange finds the layout for the components that can move. Each refusal keeps a component where it
// is, which may be in another's way, so it goes on until there is no new one.
func (p *planner) arrange(ctx context.Context) (*layout, error) {
	for {
		if err := p.findDroppedWork(ctx); err != nil {
			return nil, err
		}
		l := &layout{
			planner: p, order: p.sorted(),
			final: map[string]*tree{}, lifted: map[*tree]state.Slot{}, cleared: map[string]bool{}, handedOver: map[*tree]bool{},
		}
		l.assign(ctx)
		if !l.refused {
			l.clearLinks(l.lift())
			l.check(ctx)
		}
		if !l.refused {
			return l, l.planContainment(ctx)
		}
	}
}

func (l *layout) rootAndComponents() []*node { return append([]*node{l.root}, l.order...) }

// slotOf returns the slot from which a tree comes to its place, or "" if it is there all along.
func (l *layout) slotOf(t *tree) state.Slot { return cmp.Or(t.slot, l.lifted[t]) }

func (l *layout) refuse(n *node, err error) {
	if err != nil && n.err == nil {
		n.err, l.refused = err, true
	}
}

// assign fills in final, parked and left.
func (l *layout) assign(ctx context.Context) {
	taken := map[string]string{}
	for _, place := range relpath.Sorted(l.trees) {
		t := l.trees[place]
		switch {
		case t.match.active():
			continue
		case l.isDropped(t) && !l.isWanted(t.place) && l.becomesSubmodule(ctx, t):
			l.handedOver[t] = true
		case l.isDropped(t) && t.holdsWork(ctx):
			l.left = append(l.left, t)
		case l.isDropped(t) && !l.inLeftProject(ctx, t):
			l.parked = append(l.parked, t)
			continue
		}
		place = l.withItsProject(t)
		l.final[place], taken[vet.Fold(place)] = t, place
	}
	wantedBy := map[string]*node{}
	for _, n := range l.order {
		if !n.active() {
			continue
		}
		key := vet.Fold(n.place)
		if l.Repo != nil && relpath.Within(vet.Fold(l.root.place), key) {
			l.refuse(n, &meta.Problem{At: n.Config.PathAt, Cause: "the manifest's own repository lies at the path", Fix: "give it another path"})
		} else if other := wantedBy[key]; other != nil {
			l.refuse(n, &meta.Problem{
				At: n.Config.PathAt, Fix: "give one of them another path",
				Cause: "the path is also that of component " + other.Name + " (" + other.Config.PathAt.String() + ")",
			})
		} else if place, isTaken := taken[key]; isTaken {
			l.refuse(n, l.takenBy(ctx, l.final[place]))
		} else {
			wantedBy[key] = n
			if n.tree != nil {
				l.final[n.place] = n.tree
			}
		}
	}
}

// isWanted reports whether a component that takes part is to be at place.
func (l *layout) isWanted(place string) bool {
	first, _ := slices.BinarySearchFunc(l.order, place, func(n *node, place string) int { return relpath.Compare(n.place, place) })
	for i := first; i < len(l.order) && l.order[i].place == place; i++ {
		if l.order[i].active() {
			return true
		}
	}
	return false
}

// withItsProject returns the place of a tree that takes no part. It changes only when the subproject
// that lists the tree moves.
func (l *layout) withItsProject(t *tree) string {
	for id := t.owner.Parent(); id != "" && !l.isDropped(t); id = id.Parent() {
		if outer := l.nodes[id]; outer.active() && outer.tree != nil && outer.tree.place != "" && relpath.Within(t.place, outer.tree.place) {
			return path.Join(outer.place, relpath.Below(t.place, outer.tree.place))
		}
	}
	return t.place
}

// lift fills in lifted, and returns the places that are vacated or newly filled.
func (l *layout) lift() map[string]bool {
	disturbed := map[string]bool{}
	for place, t := range l.trees {
		if l.final[place] != t {
			disturbed[place] = true
		}
	}
	for _, n := range l.order {
		if n.active() && (n.tree == nil || n.tree.place != n.place) {
			disturbed[n.place] = true
		}
	}
	if len(disturbed) == 0 {
		return nil
	}
	for _, t := range l.parked {
		l.lifted[t] = state.NewSlot(state.Parked, t.owner)
	}
	for place, t := range l.trees {
		if l.lifted[t] == "" && isDisturbed(disturbed, place) {
			l.lifted[t] = state.NewSlot(state.Transit, t.owner)
		}
		if l.lifted[t] != "" {
			l.cleared[relpath.OnDisk(l.Top, place)] = true
		}
	}
	return disturbed
}

func isDisturbed(disturbed map[string]bool, place string) bool {
	for prefix := range relpath.Prefixes(place) {
		if disturbed[prefix] {
			return true
		}
	}
	return false
}

// holder returns the tree that a place will lie in, as it will be, and the path within it.
func (l *layout) holder(place string) (v *workspace.View, inner string) {
	outer := relpath.Enclosing(l.final, place)
	t := l.final[outer]
	switch {
	case t == nil:
		return l.rootView(), relpath.Below(place, l.RootPlace)
	case t.match.active():
		return l.viewOf(t.match), relpath.Below(place, outer)
	default:
		return l.View(t.repo.Dir(), t.repo), relpath.Below(place, outer)
	}
}

// levels groups places by how many others of the list lie above them.
func levels[Value any](byPlace map[string]Value) [][]string {
	var grouped [][]string
	for _, place := range relpath.Sorted(byPlace) {
		depth := 0
		for dir := range relpath.Parents(place) {
			if _, found := byPlace[dir]; found {
				depth++
			}
		}
		if depth == len(grouped) {
			grouped = append(grouped, nil)
		}
		grouped[depth] = append(grouped[depth], place)
	}
	return grouped
}
