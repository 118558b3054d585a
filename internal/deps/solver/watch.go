package solver

import "slices"

// watched is how many terms of a rule are watched: the first two. A rule cannot act while two of its
// terms do not hold, so it need only be looked at when one of those comes to.
const watched = 2

// A watch is a rule, with its term about one node.
type watch struct {
	set  Set
	rule *rule
	// other is another of its terms. While that is false, the rule is met.
	other term
}

func (r *rule) watch() {
	for i := range min(len(r.terms), watched) {
		r.watchTerm(i)
	}
}

func (r *rule) watchTerm(i int) {
	t, other := r.terms[i], r.terms[(1-i)%len(r.terms)]
	t.node.watches = append(t.node.watches, watch{t.set, r, other})
}

func (r *rule) unwatch() {
	for _, t := range r.terms {
		t.node.watches = slices.DeleteFunc(t.node.watches, func(w watch) bool { return w.rule == r })
	}
}

// moveWatch watches a term that does not hold in place of the one about n, if there is one. The
// caller then drops the watch on n.
func (r *rule) moveWatch(n *node) bool {
	at := 0
	if r.terms[0].node != n {
		at = 1
	}
	for i := watched; i < len(r.terms); i++ {
		if t := r.terms[i]; !t.node.possible.within(t.set) {
			r.terms[at], r.terms[i] = t, r.terms[at]
			r.watchTerm(at)
			return true
		}
	}
	return false
}
