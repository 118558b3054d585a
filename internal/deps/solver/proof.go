package solver

// proof returns the facts from which a rule follows that is broken before any decision.
func (s *search) proof(broken *rule) []*fact {
	var facts []*fact
	seen, explained := map[*rule]bool{}, make([]bool, len(s.trail))
	rules, terms := []*rule{broken}, []term(nil)
	for len(rules)+len(terms) > 0 {
		if len(rules) > 0 {
			r := pop(&rules)
			if !seen[r] && r.fact != nil {
				facts = append(facts, r.fact)
			} else if !seen[r] {
				rules, terms = append(rules, r.premises...), append(terms, r.settled...)
			}
			seen[r] = true
			continue
		}
		t := pop(&terms)
		for _, at := range t.node.steps {
			step := s.trail[at]
			if explained[at] || step.before.without(step.after).within(t.set) {
				continue
			}
			explained[at] = true
			rules = append(rules, step.cause)
			for _, other := range step.cause.terms {
				if other.node != t.node {
					terms = append(terms, other)
				}
			}
		}
	}
	return facts
}
