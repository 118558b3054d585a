package solver

import (
	"container/heap"
	"slices"
	"sort"
)

// propagate draws every conclusion from what has changed, and learns from each conflict that it
// meets. It returns a rule that is broken whatever is decided, or nil.
func (s *search) propagate() *rule {
	for len(s.pending)+len(s.changed) > 0 {
		if conflict := s.advance(); conflict != nil {
			if broken := s.learn(conflict); broken != nil {
				return broken
			}
		}
	}
	return nil
}

// advance applies one pending rule, or the rules about one changed node. It returns one that is broken.
func (s *search) advance() *rule {
	if len(s.pending) > 0 {
		if r := pop(&s.pending); !s.apply(r) {
			return r
		}
		return nil
	}
	n := pop(&s.changed)
	n.changed = false
	for i, w := range slices.Backward(n.watches) {
		if !n.possible.within(w.set) || !w.other.node.possible.meets(w.other.set) {
			continue
		}
		if w.rule.moveWatch(n) {
			n.watches[i] = n.watches[len(n.watches)-1]
			pop(&n.watches)
		} else if !s.apply(w.rule) {
			s.touch(n)
			return w.rule
		}
	}
	return nil
}

func pop[T any](stack *[]T) T {
	last := (*stack)[len(*stack)-1]
	*stack = (*stack)[:len(*stack)-1]
	return last
}

// apply makes the last open term of a rule false. It returns false if the rule is broken.
func (s *search) apply(r *rule) bool {
	var open *term
	for i := range r.terms {
		t := &r.terms[i]
		if t.node.possible.within(t.set) {
			continue
		}
		if open != nil || !t.node.possible.meets(t.set) {
			return true
		}
		open = t
	}
	if open != nil {
		s.narrow(open.node, open.node.possible.without(open.set), r)
	}
	return open != nil
}

func (s *search) narrow(n *node, possible Set, cause *rule) {
	n.steps = append(n.steps, len(s.trail))
	s.trail = append(s.trail, step{node: n, before: n.possible, after: possible, cause: cause, level: s.level})
	n.possible = possible
	s.touch(n)
	s.wait(n)
}

func (s *search) touch(n *node) {
	if !n.changed {
		n.changed = true
		s.changed = append(s.changed, n)
	}
}

func (s *search) wait(n *node) {
	if !n.waiting && !n.decided && !n.possible.Has(absent) {
		heap.Push(&s.waiting, n)
	}
}

// promote has a node decided sooner from now on, so that a bad decision shows before much is built on it.
// A later conflict weighs more.
func (s *search) promote(n *node) {
	n.activity += s.conflicts
	if n.waiting {
		heap.Fix(&s.waiting, n.place)
	}
}

// learn traces a broken rule back to the decision behind it, takes that back, and adds a rule that
// keeps it from being made again. It returns a broken rule if no decision is to blame.
func (s *search) learn(broken *rule) *rule {
	s.conflicts++
	learnt := &rule{terms: slices.Clone(broken.terms), premises: []*rule{broken}}
	for {
		s.setAsideSettled(learnt)
		if len(learnt.terms) == 0 {
			return learnt
		}
		last, culprit, earlierLevel := s.latest(learnt.terms)
		// A rule about several nodes is of more use once it speaks of requirers and not of what they require.
		isFinal := culprit.cause == nil || earlierLevel < culprit.level && (len(learnt.terms) == 1 || culprit.cause.fact == nil)
		if isFinal {
			for _, t := range learnt.terms {
				s.promote(t.node)
			}
			slices.SortFunc(learnt.terms, func(a, b term) int { return s.satisfier(b) - s.satisfier(a) })
			s.backtrack(culprit.level - 1)
			learnt.watch()
			s.pending = append(s.pending, learnt)
			return nil
		}
		s.promote(culprit.node)
		learnt.premises = append(learnt.premises, culprit.cause)
		for _, t := range culprit.cause.terms {
			if t.node == culprit.node {
				learnt.terms[last].set = learnt.terms[last].set.or(t.set)
			} else {
				learnt.terms = conjoin(learnt.terms, t)
			}
		}
	}
}

// setAsideSettled shortens a rule by the terms that hold before any decision.
func (s *search) setAsideSettled(r *rule) {
	r.terms = slices.DeleteFunc(r.terms, func(t term) bool {
		if t.node.everything.within(t.set) {
			return true
		}
		isSettled := s.trail[s.satisfier(t)].level == 0
		if isSettled {
			r.settled = append(r.settled, t)
		}
		return isSettled
	})
}

// latest finds the term that came to hold last, the step that did it, and the level at which all
// the others held.
func (s *search) latest(terms []term) (last int, culprit step, earlierLevel int) {
	newest, second := -1, -1
	for i, t := range terms {
		if at := s.satisfier(t); at > newest {
			last, newest, second = i, at, newest
		} else {
			second = max(second, at)
		}
	}
	if second >= 0 {
		earlierLevel = s.trail[second].level
	}
	return last, s.trail[newest], earlierLevel
}

// satisfier returns the place in the trail from which a term that holds has held.
func (s *search) satisfier(t term) int {
	steps := t.node.steps
	return steps[sort.Search(len(steps), func(i int) bool { return s.trail[steps[i]].after.within(t.set) })]
}

// backtrack takes back the decisions above a level. PubGrub as published goes on to the level at which
// the new rule first acts; in a deep graph, deciding all that again costs far more than it saves.
// What was concluded since may still follow, so those rules are tried again.
func (s *search) backtrack(level int) {
	for len(s.trail) > 0 && s.trail[len(s.trail)-1].level > level {
		undone := pop(&s.trail)
		n := undone.node
		n.possible, n.steps = undone.before, n.steps[:len(n.steps)-1]
		if undone.cause == nil {
			n.decided = false
		} else {
			s.pending = append(s.pending, undone.cause)
		}
		s.wait(n)
	}
	s.level = level
}
