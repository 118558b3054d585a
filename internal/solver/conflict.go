package solver

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// How much of a large proof is shown.
const (
	maxClashes  = 5
	maxChains   = 8
	maxLinks    = 12
	maxVersions = 3
)

// A Conflict says why there is no solution.
type Conflict struct {
	Clashes []Clash
	// More counts the clashes left out.
	More int
}

// A Clash is one package that stands in the way: its requirers disagree, or it has a problem.
type Clash struct {
	Name string
	// Chains lead from the root to each requirement involved.
	Chains []Chain
	// More counts the chains left out.
	More int
	// Problem, if set, is why the versions that the chains ask for cannot be had.
	Problem error
}

// A Chain is the root, then each requirer with its version, then a requirement with its constraint.
type Chain []string

func (c Chain) String() string {
	if len(c) > maxLinks {
		const ends = maxLinks/2 - 1
		c = slices.Concat(c[:ends], Chain{fmt.Sprintf("(%d more)", len(c)-2*ends)}, c[len(c)-ends:])
	}
	return strings.Join(c, " -> ")
}

// Lines returns the chains, and then the problem.
func (c Clash) Lines() []string {
	var lines []string
	for _, chain := range c.Chains {
		lines = append(lines, chain.String())
	}
	if c.More > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", c.More))
	}
	return lines
}

func (c *Conflict) Error() string {
	lines := []string{"no set of versions meets every requirement"}
	for _, clash := range c.Clashes {
		lines = append(lines, clash.Lines()...)
		if clash.Problem != nil {
			lines = append(lines, clash.Problem.Error())
		}
	}
	return strings.Join(lines, "\n")
}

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
	for _, f := range proof {
		if f.to == nil {
			add(f.from, f.problem, []*fact{f})
		} else if isDeadEnd(f) {
			add(f.to, f.requirement.Problem, []*fact{f})
		}
	}
	if len(conflict.Clashes) == 0 {
		// What is left is a cycle whose versions rule each other out.
		add(proof[len(proof)-1].to, nil, proof)
	}
	return conflict
}

func isDeadEnd(f *fact) bool { return f.requirement.Accepts.isEmpty() }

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
