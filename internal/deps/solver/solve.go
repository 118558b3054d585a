package solver

import "context"

// Earlier finds a solution whenever there is one, going back to less wanted versions where it must.
// If there is none, the error is a *Conflict.
func Earlier(ctx context.Context, p Problem) (Solution, error) {
	solution, proof, err := (&search{source: p.Source}).run(ctx, p.Requirements)
	if proof != nil {
		return nil, explain(p.Root, proof)
	}
	return solution, err
}

// Newest is Earlier, but gives up where a requirement of the root, or an eager package, could get
// neither its installed version nor the most wanted one that its requirers accept.
func Newest(ctx context.Context, p Problem) (Solution, error) {
	return insist(ctx, p, false)
}

// Guess is Newest, but settles a clash by taking the most wanted version that one requirer accepts
// and all the others tolerate.
func Guess(ctx context.Context, p Problem) (Solution, error) {
	return insist(ctx, p, true)
}

// insist searches again and again, each time holding the packages that fell behind at the version
// that they should have had. Each round holds or relaxes one more package at least, so it ends.
func insist(ctx context.Context, p Problem, mayGuess bool) (Solution, error) {
	held, relaxed := Solution{}, map[string]bool{}
	var clash []*fact
	for {
		s := &search{source: p.Source, held: held, relaxed: relaxed}
		solution, proof, err := s.run(ctx, p.Requirements)
		if err != nil {
			return nil, err
		}
		if proof != nil {
			if clash = proof; mayGuess && relax(proof, relaxed) {
				continue
			}
			return nil, explain(p.Root, proof)
		}
		demands := s.demands(p.Requirements, solution)
		if s.holdLaggards(solution, demands) {
			continue
		}
		again, ok := s.holdGuesses(solution, demands)
		if !ok {
			return nil, explain(p.Root, clash)
		}
		if !again {
			return solution, nil
		}
	}
}

// A demand sums up the requirements on one package in a solution.
type demand struct {
	acceptedByAll, acceptedByOne, toleratedByAll Set
}

func (s *search) demands(root []Requirement, solution Solution) map[string]demand {
	demands := map[string]demand{}
	add := func(r Requirement) {
		tolerated := r.Accepts.or(r.Tolerates)
		if d, ok := demands[r.Name]; ok {
			demands[r.Name] = demand{d.acceptedByAll.and(r.Accepts), d.acceptedByOne.or(r.Accepts), d.toleratedByAll.and(tolerated)}
		} else {
			demands[r.Name] = demand{r.Accepts, r.Accepts, tolerated}
		}
	}
	for _, r := range root {
		add(r)
	}
	for name, version := range solution {
		for _, need := range s.nodes[name].needs {
			if need.fact.versions.Has(version) {
				add(need.fact.requirement)
			}
		}
	}
	return demands
}

// holdLaggards reports whether it held any package.
func (s *search) holdLaggards(solution Solution, demands map[string]demand) bool {
	before := len(s.held)
	for name, version := range solution {
		_, isHeld := s.held[name]
		if isHeld || s.relaxed[name] || !s.direct[name] && !s.nodes[name].Eager {
			continue
		}
		if n := s.nodes[name]; !n.Installed || version != 0 {
			if newest := n.newest(demands[name].acceptedByAll); version != newest {
				s.held[name] = newest
			}
		}
	}
	return len(s.held) > before
}

// newest returns the version among these that would be most wanted if none were installed.
func (p Package) newest(versions Set) int {
	if other := versions.without(single(0)).best(); p.Installed && other != absent && other <= p.Newer {
		return other
	}
	return versions.best()
}

// holdGuesses holds each relaxed package at the version to guess. It is not ok if one has none.
func (s *search) holdGuesses(solution Solution, demands map[string]demand) (again, ok bool) {
	for name := range s.relaxed {
		version, isNeeded := solution[name]
		if !isNeeded {
			continue
		}
		d := demands[name]
		guessable := d.acceptedByOne.and(d.toleratedByAll)
		if _, isHeld := s.held[name]; isHeld {
			if !guessable.Has(version) {
				return false, false
			}
			continue
		}
		best := d.acceptedByAll.best()
		if best == absent {
			best = s.nodes[name].newest(guessable)
		}
		if best == absent {
			return false, false
		}
		if best != version {
			s.held[name], again = best, true
		}
	}
	return again, true
}

// relax lifts the upper bounds on the packages that a proof's requirers disagree about. It reports
// whether any was not relaxed before.
func relax(proof []*fact, relaxed map[string]bool) bool {
	before := len(relaxed)
	for _, n := range contested(proof) {
		relaxed[n.name] = true
	}
	return len(relaxed) > before
}
