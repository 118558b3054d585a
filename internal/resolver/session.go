package resolver

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/manifest"
	"github.com/scmproj/git-scmproj/internal/parallel"
	"github.com/scmproj/git-scmproj/internal/remotes"
)

// A reach says how far a session looks for versions.
type reach uint8

const (
	// cacheOnly tries whether the pins will do, with no network.
	cacheOnly reach = iota
	// besidePins keeps the pins, and uses the network only for packages that have none.
	besidePins
	everywhere
)

// A session is one attempt at a solution. Only its reading of repositories runs in parallel.
type session struct {
	*Resolver
	project    *project
	reach      reach
	updatesAll bool
	named      map[string]bool

	// direct holds the root's first requirement on each name, with the URL that the root gives.
	direct   map[string]manifest.Requirement
	packages map[string]*pkg
	roots    []*edge
}

func (r *Resolver) newSession(p *project, request Request, far reach) *session {
	s := &session{
		Resolver: r, project: p, reach: far, updatesAll: request.UpdateAll,
		named: map[string]bool{}, direct: map[string]manifest.Requirement{}, packages: map[string]*pkg{},
	}
	for _, name := range request.Update {
		s.named[manifest.Key(name)] = true
	}
	for _, home := range p.sheets {
		for _, need := range home.Requirements {
			first := s.direct[manifest.Key(need.Name)]
			need.URL, need.IndexBranch = cmp.Or(first.URL, r.urlOf(need)), cmp.Or(first.IndexBranch, need.IndexBranch)
			s.direct[manifest.Key(need.Name)] = need
		}
	}
	return s
}

func (s *session) updates(name string) bool { return s.updatesAll || s.named[manifest.Key(name)] }

// age says how fresh the lists of versions must be. An update must not pass off an old one as the newest.
func (s *session) age() remotes.Age {
	switch {
	case s.reach == cacheOnly:
		return remotes.Cached
	case s.updatesAll || len(s.named) > 0:
		return remotes.Fresh
	default:
		return remotes.Recent
	}
}

func (s *session) recordOf(name string) *record {
	return cmp.Or(s.project.records[manifest.Key(name)], &record{})
}

// rootURL returns the repository that the root means by a name, or "" if it leaves that to others.
func (s *session) rootURL(name string) string {
	key, rec := manifest.Key(name), s.recordOf(name)
	need, isDirect := s.direct[key]
	if isDirect || rec.isUsers() {
		return cmp.Or(s.project.urls[key], need.URL, rec.URL)
	}
	return s.project.urls[key]
}

// queryFor says where to look for the versions that a requirement may get. from is nil for the root.
func (s *session) queryFor(need manifest.Requirement, from *candidate) query {
	key, rootURL := manifest.Key(need.Name), s.rootURL(need.Name)
	q := query{name: need.Name, isBrick: need.Style == manifest.Minimum}
	q.place = place{cmp.Or(rootURL, need.URL, s.recordOf(need.Name).URL), cmp.Or(s.direct[key].IndexBranch, need.IndexBranch), s.age()}
	q.mayBeRegistered = (rootURL != "" || need.URL == "") && !need.Indexed && (need.Style == manifest.Range || need.Style == manifest.Minimum)
	if from != nil {
		q.fallback = from.contents.known[key]
	}
	if s.isFrozen(need.Name) {
		q.age = remotes.Cached
	}
	return q
}

// survey reads, in parallel, the manifests that the solver is most likely to ask for. On the way it
// learns of every version that Mason's rule has to weigh.
func (s *session) survey(ctx context.Context) {
	for _, home := range s.project.sheets {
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

// likely returns the candidate that a requirement will probably get, or nil.
func (s *session) likely(e *edge) *candidate {
	if e.Style != manifest.Range && e.to.override == nil {
		return e.target
	}
	for _, c := range e.to.ranked() {
		if !slices.ContainsFunc(e.to.edges, func(other *edge) bool { return !s.accepts(other, c) }) {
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
		for _, need := range slices.Concat(found.requirements, s.recordedNeeds(c)) {
			if s.wants(need.Name) {
				c.edges = append(c.edges, &edge{Requirement: need, from: c, requirer: c.of.name})
			}
		}
		edges = append(edges, c.edges...)
	}
	return edges
}

// wants reports whether a dependency's requirement is the solver's to meet.
func (s *session) wants(name string) bool {
	if _, isDirect := s.direct[manifest.Key(name)]; isDirect {
		return true
	}
	return !s.recordOf(name).isFixed() && !s.project.isCalled(name) && s.project.admits(name)
}

// recordedNeeds stands in for the manifests of a pinned candidate that are out of reach: it still
// needs what it needed when it was pinned.
func (s *session) recordedNeeds(c *candidate) (needs []manifest.Requirement) {
	if !c.contents.isPartial {
		return nil
	}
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
