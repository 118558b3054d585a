package resolver

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/solver"
)

// A view shows a session to the solver. The solver's lists of versions must hold still, so a view
// keeps each package as it first saw it.
type view struct {
	*session
	seen map[*pkg]sight
}

// A sight is a package as the view first saw it.
type sight struct {
	candidates []*candidate
	changes    int
	hasRivals  bool
}

// solve runs a strategy until it has learnt nothing new on the way.
func (s *session) solve(ctx context.Context, way strategy) (*outcome, error) {
	if s.roots == nil {
		s.survey(ctx)
	}
	for {
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		v := view{s, map[*pkg]sight{}}
		solution, err := way(ctx, solver.Problem{Root: s.project.name(), Requirements: v.requirements(s.roots), Source: v})
		if v.isStale() {
			continue
		}
		if err != nil {
			return nil, err
		}
		chosen := v.outcome(solution)
		if chosen.dropIdleGuesses() {
			continue
		}
		if isMore, err := chosen.addSuggested(ctx); !isMore {
			return chosen, err
		}
	}
}

func (v view) isStale() bool {
	for p, seen := range v.seen {
		if p.changes != seen.changes {
			return true
		}
	}
	return false
}

func (v view) look(p *pkg) sight {
	seen, ok := v.seen[p]
	if !ok {
		seen = sight{p.ranked(), p.changes, p.hasRivals()}
		v.seen[p] = seen
	}
	return seen
}

// Package is part of solver.Source.
func (v view) Package(name string) solver.Package {
	p := v.packages[manifest.Key(name)]
	described := solver.Package{Eager: p.isNamed}
	for i, c := range v.look(p).candidates {
		described.Versions = append(described.Versions, c.label)
		described.Installed = described.Installed || i == 0 && c == p.installed
		if described.Installed && preference(c.offer, p.installed.offer) < 0 {
			described.Newer++
		}
	}
	return described
}

// Requirements is part of solver.Source.
func (v view) Requirements(ctx context.Context, name string, version int) ([]solver.Requirement, error) {
	c := v.look(v.packages[manifest.Key(name)]).candidates[version]
	if c.contents == nil {
		v.bindAll(ctx, v.open(ctx, []*candidate{c}))
	}
	if c.contents.problem != nil {
		return nil, c.contents.problem
	}
	return v.requirements(c.edges), nil
}

func (v view) requirements(edges []*edge) []solver.Requirement {
	all := make([]solver.Requirement, len(edges))
	for i, e := range edges {
		seen := v.look(e.to)
		among := func(test func(*edge, *candidate) bool) solver.Set {
			return solver.SetOf(len(seen.candidates), func(at int) bool { return test(e, seen.candidates[at]) })
		}
		all[i] = solver.Requirement{Name: e.to.name, Text: e.constraint(), Accepts: among(v.accepts), Tolerates: among(v.tolerates)}
		if !slices.ContainsFunc(seen.candidates, func(c *candidate) bool { return v.accepts(e, c) }) {
			all[i].Problem = v.whyNothing(e)
		}
		if seen.hasRivals && len(e.listing.offers) > 0 {
			all[i].Text = strings.TrimSpace(all[i].Text + " from " + cmp.Or(e.query.url, e.listing.offers[0].url))
		}
	}
	return all
}

func (v view) outcome(solution solver.Solution) *outcome {
	o := &outcome{session: v.session, chosen: map[*pkg]*candidate{}, incoming: map[*pkg][]*edge{}}
	for name, at := range solution {
		p := v.packages[manifest.Key(name)]
		o.chosen[p] = v.look(p).candidates[at]
		o.order = append(o.order, o.chosen[p])
	}
	slices.SortFunc(o.order, func(a, b *candidate) int { return strings.Compare(manifest.Key(a.of.name), manifest.Key(b.of.name)) })
	o.edges = slices.Clone(v.roots)
	for _, c := range o.order {
		o.edges = append(o.edges, c.edges...)
	}
	for _, e := range o.edges {
		o.incoming[e.to] = append(o.incoming[e.to], e)
	}
	return o
}
