package solver

import (
	"container/heap"
	"context"
	"slices"
)

// A search is one run of PubGrub.
type search struct {
	source Source
	// held packages may have only one version, and relaxed ones any that is tolerated.
	held    Solution
	relaxed map[string]bool

	nodes     map[string]*node
	direct    map[string]bool
	trail     []step
	level     int
	conflicts int
	// pending rules and changed nodes wait for propagate.
	pending []*rule
	changed []*node
	waiting queue
}

// run returns a solution, or the facts that together rule every one out.
func (s *search) run(ctx context.Context, root []Requirement) (Solution, []*fact, error) {
	s.nodes, s.direct = map[string]*node{}, map[string]bool{}
	for _, r := range root {
		s.direct[r.Name] = true
	}
	for _, r := range root {
		to, failing := s.failing(r)
		need := &rule{terms: []term{failing}, fact: &fact{to: to, requirement: r}}
		if !s.apply(need) {
			return nil, s.proof(s.learn(need)), nil
		}
	}
	for {
		if broken := s.propagate(); broken != nil {
			return nil, s.proof(broken), nil
		}
		next := s.next()
		if next == nil {
			return s.solution(), nil, nil
		}
		version := next.possible.best()
		if err := s.readVersion(ctx, next, version); err != nil {
			return nil, nil, err
		}
		if broken := s.try(next, version); broken != nil {
			return nil, s.proof(broken), nil
		}
	}
}

// try decides on a version, unless one of its own requirements already rules it out.
func (s *search) try(n *node, version int) (broken *rule) {
	steps := len(s.trail)
	for _, need := range n.needs {
		if need.fact.versions.Has(version) && !s.apply(need) {
			return s.learn(need)
		}
	}
	if len(s.trail) == steps {
		heap.Pop(&s.waiting)
		n.decided = true
		s.level++
		s.narrow(n, single(version), nil)
	}
	return nil
}

func (s *search) node(name string) *node {
	if n := s.nodes[name]; n != nil {
		return n
	}
	n := &node{Package: s.source.Package(name), name: name}
	n.rank, n.tier = len(s.nodes), s.tier(n)
	only, isHeld := s.held[name]
	n.everything = SetOf(len(n.Versions), func(version int) bool { return !isHeld || version == only }).or(single(absent))
	n.possible = n.everything
	s.nodes[name] = n
	return n
}

// tier puts what was asked for before what is installed, and that before what nobody has seen yet.
func (s *search) tier(n *node) int {
	switch {
	case n.Eager, s.direct[n.name] && !n.Installed:
		return 0
	case n.Installed:
		return 1
	default:
		return 2
	}
}

// readVersion turns the requirements of one version into rules, once.
func (s *search) readVersion(ctx context.Context, n *node, version int) error {
	if n.read.Has(version) {
		return context.Cause(ctx)
	}
	requirements, err := s.source.Requirements(ctx, n.name, version)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	only := single(version)
	n.read = n.read.or(only)
	if err != nil {
		n.needs = append(n.needs, &rule{terms: []term{{n, only}}, fact: &fact{from: n, versions: only, problem: err}})
		return nil
	}
	for _, r := range requirements {
		s.require(n, only, r)
	}
	return nil
}

// failing returns the package that r names, and the term that holds when r is not met.
func (s *search) failing(r Requirement) (*node, term) {
	to := s.node(r.Name)
	accepted := r.Accepts
	if s.relaxed[r.Name] {
		accepted = accepted.or(r.Tolerates)
	}
	return to, term{to, to.everything.without(accepted)}
}

// require adds the rule that these versions of from cannot go with a package that fails r.
func (s *search) require(from *node, versions Set, r Requirement) {
	to, failing := s.failing(r)
	// Versions that ask for the same share one rule, so that a conflict rules them all out at once.
	same := slices.IndexFunc(from.needs, func(old *rule) bool {
		return old.fact.to == to && old.fact.requirement.Text == r.Text && old.fact.requirement.Accepts.equal(r.Accepts) &&
			old.fact.requirement.Tolerates.equal(r.Tolerates)
	})
	if same >= 0 {
		versions = versions.or(from.needs[same].fact.versions)
		from.needs[same].unwatch()
		from.needs = slices.Delete(from.needs, same, same+1)
	}
	need := &rule{fact: &fact{from: from, versions: versions, to: to, requirement: r}}
	need.terms = conjoin([]term{{from, versions}}, failing)
	from.needs = append(from.needs, need)
	need.watch()
}

// conjoin adds t to terms, which keep one term for each node.
func conjoin(terms []term, t term) []term {
	for i := range terms {
		if terms[i].node == t.node {
			terms[i].set = terms[i].set.and(t.set)
			return terms
		}
	}
	return append(terms, t)
}

// next returns the node to decide, which stays first in the queue, or nil when all are decided.
func (s *search) next() *node {
	for len(s.waiting) > 0 {
		n := s.waiting[0]
		if !n.possible.Has(absent) {
			return n
		}
		heap.Pop(&s.waiting)
	}
	return nil
}

func (s *search) solution() Solution {
	chosen := Solution{}
	for name, n := range s.nodes {
		if n.decided {
			chosen[name] = n.possible.best()
		}
	}
	return chosen
}
