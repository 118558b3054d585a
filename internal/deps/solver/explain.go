package solver

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// explain picks the places where a proof ends: what cannot be had, and what requirers disagree about.
func explain(root string, proof []*fact) *Conflict {
	proof = widest(proof)
	routes, conflict := newRoutes(root, proof), &Conflict{}
	add := func(n *node, problem error, facts []*fact) {
		if len(conflict.Clashes) == maxClashes {
			conflict.More++
			return
		}
		clash := Clash{Name: n.name, Problem: problem}
		facts, clash.More = sample(facts)
		for _, f := range facts {
			clash.Chains = append(clash.Chains, routes.chain(f))
		}
		conflict.Clashes = append(conflict.Clashes, clash)
	}
	incoming := byTarget(proof)
	for _, n := range contested(proof) {
		add(n, nil, slices.DeleteFunc(slices.Clone(incoming[n]), isDeadEnd))
	}
	for _, facts := range deadEnds(proof) {
		n, problem := facts[0].obstacle()
		add(n, problem, facts)
	}
	if len(conflict.Clashes) == 0 {
		// What is left is a cycle whose versions rule each other out.
		add(proof[len(proof)-1].to, nil, proof)
	}
	return conflict
}

func isDeadEnd(f *fact) bool { return f.requirement.Accepts.isEmpty() }

// obstacle returns the package that a dead end cannot have, and why.
func (f *fact) obstacle() (*node, error) {
	if f.to == nil {
		return f.from, f.problem
	}
	return f.to, f.requirement.Problem
}

// deadEnds groups the facts that nothing can meet by their obstacle.
func deadEnds(proof []*fact) (groups [][]*fact) {
	type key struct {
		node    *node
		problem string
	}
	places := map[key]int{}
	for _, f := range proof {
		if !isDeadEnd(f) {
			continue
		}
		n, problem := f.obstacle()
		k := key{n, fmt.Sprint(problem)}
		if _, ok := places[k]; !ok {
			places[k], groups = len(groups), append(groups, nil)
		}
		groups[places[k]] = append(groups[places[k]], f)
	}
	return groups
}

// widest sorts the facts from the root outwards, and joins those that differ only in the versions
// that they speak of.
func widest(proof []*fact) []*fact {
	type key struct {
		from, to *node
		text     string
	}
	joined := map[key]*fact{}
	var facts []*fact
	for _, f := range proof {
		k := key{f.from, f.to, f.requirement.Text}
		if f.problem != nil {
			k.text = f.problem.Error()
		}
		if old := joined[k]; old != nil {
			old.versions = old.versions.or(f.versions)
			continue
		}
		joined[k] = new(*f)
		facts = append(facts, joined[k])
	}
	slices.SortStableFunc(facts, func(a, b *fact) int {
		return cmp.Or(cmp.Compare(rankOf(a.from), rankOf(b.from)), cmp.Compare(a.versions.best(), b.versions.best()), cmp.Compare(rankOf(a.to), rankOf(b.to)))
	})
	return facts
}

func rankOf(n *node) int {
	if n == nil {
		return -1
	}
	return n.rank
}

func byTarget(proof []*fact) map[*node][]*fact {
	incoming := map[*node][]*fact{}
	for _, f := range proof {
		if f.to != nil {
			incoming[f.to] = append(incoming[f.to], f)
		}
	}
	return incoming
}

// contested returns the packages that several require, with no version that suits them all. If
// there is none, and nothing else is wrong, it returns those that several require.
func contested(proof []*fact) []*node {
	incoming := byTarget(proof)
	var shared, disputed []*node
	for _, n := range slices.SortedFunc(maps.Keys(incoming), func(a, b *node) int { return cmp.Compare(a.rank, b.rank) }) {
		facts := slices.DeleteFunc(incoming[n], isDeadEnd)
		common, isShared := n.everything, false
		for _, f := range facts {
			common = common.and(f.requirement.Accepts)
			isShared = isShared || f != facts[0] && mayMeet(f, facts[0])
		}
		if isShared && common.isEmpty() {
			disputed = append(disputed, n)
		} else if isShared {
			shared = append(shared, n)
		}
	}
	if len(disputed) > 0 || slices.ContainsFunc(proof, isDeadEnd) {
		return disputed
	}
	return shared
}

// mayMeet reports whether two requirements can apply at once, as those of two versions of one package cannot.
func mayMeet(a, b *fact) bool {
	return a.from != b.from || a.from == nil || a.versions.meets(b.versions)
}

// sample keeps a few facts, taking from each requirer in turn.
func sample(facts []*fact) (kept []*fact, dropped int) {
	if len(facts) <= maxChains {
		return facts, 0
	}
	turn, taken := map[*fact]int{}, map[*node]int{}
	for _, f := range facts {
		turn[f] = taken[f.from]
		taken[f.from]++
	}
	first := slices.SortedStableFunc(slices.Values(facts), func(a, b *fact) int { return cmp.Compare(turn[a], turn[b]) })[:maxChains]
	kept = slices.DeleteFunc(slices.Clone(facts), func(f *fact) bool { return !slices.Contains(first, f) })
	return kept, len(facts) - maxChains
}
