package resolver

import (
	"cmp"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/mirrors"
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
	// ownPackages is set once the root's pkg.yml files are read.
	ownPackages *packageScan
}

func (r *Resolver) newSession(p *project, request Request, far reach) *session {
	s := &session{
		Resolver: r, project: p, reach: far, updatesAll: request.UpdateAll,
		named: map[string]bool{}, direct: map[string]manifest.Requirement{}, packages: map[string]*pkg{},
	}
	for _, name := range request.Update {
		s.named[manifest.Key(name)] = true
	}
	for _, home := range p.manifests {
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
func (s *session) age() mirrors.Age {
	switch {
	case s.reach == cacheOnly:
		return mirrors.Cached
	case s.updatesAll || len(s.named) > 0:
		return mirrors.Fresh
	default:
		return mirrors.Recent
	}
}

// rootURL returns the repository that the root means by a name, or "" if it leaves that to others.
func (s *session) rootURL(name string) string {
	key, rec := manifest.Key(name), s.project.recordOf(name)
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
	q.place = place{cmp.Or(rootURL, need.URL, s.project.recordOf(need.Name).URL), cmp.Or(s.direct[key].IndexBranch, need.IndexBranch), s.age()}
	q.mayBeRegistered = (rootURL != "" || need.URL == "") && !need.Indexed && !need.NamesOne()
	if from != nil && from.contents != nil {
		q.fallback = from.contents.known[key]
	}
	if s.isFrozen(need.Name) {
		q.age = mirrors.Cached
	}
	return q
}
