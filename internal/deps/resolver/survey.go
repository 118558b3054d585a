package resolver

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
)

// survey reads, in parallel, the manifests that the solver is most likely to ask for.
func (s *session) survey(ctx context.Context) {
	for _, home := range s.project.manifests {
		for _, need := range home.Requirements {
			s.roots = append(s.roots, &edge{Requirement: need, requirer: home.title()})
		}
	}
	for edges := s.roots; len(edges) > 0 && ctx.Err() == nil; {
		s.bindAll(ctx, edges)
		var likely []*candidate
		seen := map[*candidate]bool{nil: true}
		for _, e := range edges {
			if c := s.likely(e); !seen[c] && c.contents == nil {
				likely, seen[c] = append(likely, c), true
			}
		}
		edges = s.open(ctx, likely)
	}
}

// skim returns what the bricks that these edges name ask for in turn, from their entries alone. To
// Mason that counts even if the brick is outbid, and then its repository is never needed.
func (s *session) skim(edges []*edge) (next []*edge) {
	for _, e := range edges {
		c := e.target
		if e.Style != manifest.Minimum || c == nil || c.isSkimmed || c.entry == nil || c.entry.Brick == nil {
			continue
		}
		c.isSkimmed = true
		for _, need := range c.entry.Brick.Requirements {
			if need.Style == manifest.Minimum && s.wants(need.Name) {
				next = append(next, &edge{Requirement: need, from: c, requirer: c.of.name})
			}
		}
	}
	return next
}

// likely returns the candidate that a requirement will probably get, or nil.
func (s *session) likely(e *edge) *candidate {
	if e.keeps && e.NamesOne() {
		return e.to.installed
	}
	isBrick := e.target != nil && e.target.isSkimmed
	if e.Style != manifest.Range && !isBrick && e.to.override == nil {
		return e.target
	}
	for _, c := range e.to.ranked() {
		if isBrick && s.accepts(e, c) {
			return c
		}
		if !isBrick && !slices.ContainsFunc(e.to.edges, func(other *edge) bool { return !s.accepts(other, c) }) {
			return c
		}
	}
	return nil
}

// open reads candidates, and returns their requirements.
func (s *session) open(ctx context.Context, candidates []*candidate) (edges []*edge) {
	for i, found := range parallel.Map(s.Jobs, candidates, func(c *candidate) *contents { return s.read(ctx, c) }) {
		c := candidates[i]
		c.contents = found
		if c.edges = s.edgesFor(c, found.requirements, firm); found.isPartial {
			c.edges = append(c.edges, s.edgesFor(c, s.recordedNeeds(c), recorded)...)
		}
		edges = append(edges, c.edges...)
	}
	return edges
}

// edgesFor returns an edge for each of a candidate's needs that is the solver's to meet.
func (s *session) edgesFor(c *candidate, needs []manifest.Requirement, w weight) (edges []*edge) {
	for _, need := range needs {
		if s.wants(need.Name) {
			edges = append(edges, &edge{Requirement: need, from: c, requirer: c.of.name, weight: w})
		}
	}
	return edges
}

// wants reports whether a dependency's requirement is the solver's to meet.
func (s *session) wants(name string) bool {
	if _, isDirect := s.direct[manifest.Key(name)]; isDirect {
		return true
	}
	return !s.project.recordOf(name).isFixed() && !s.project.isCalled(name) && s.project.admits(name)
}

// recordedNeeds stands in for the manifests of a pinned candidate that are out of reach: it still
// needs what it needed when it was pinned.
func (s *session) recordedNeeds(c *candidate) (needs []manifest.Requirement) {
	read := &manifest.Manifest{Requirements: c.contents.requirements}
	for _, key := range slices.Sorted(maps.Keys(s.project.records)) {
		rec := s.project.records[key]
		if _, isRead := read.Find(rec.Name); !isRead && slices.Contains(rec.RequiredBy, c.of.name) {
			if ask, err := manifest.ParseAsk(rec.Resolved); err == nil {
				needs = append(needs, manifest.Requirement{Name: rec.Name, Ask: ask})
			}
		}
	}
	return needs
}
