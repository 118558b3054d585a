package resolver

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/newt"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
)

// An edge is a requirement, tied to the package that it is about.
type edge struct {
	manifest.Requirement
	// from is nil for the root. requirer is its name, or that of the root's manifest.
	from     *candidate
	requirer string
	weight   weight

	to      *pkg
	query   query
	listing *listing
	// target is the candidate that the requirement names, unless it leaves the version open.
	target *candidate
	// keeps is set when the installed candidate will do, and isGuess when only a guess made it so.
	keeps, isGuess bool
	problem        error
}

// A weight says where an edge comes from.
type weight uint8

const (
	// firm is a requirement in a manifest.
	firm weight = iota
	// recorded stands in for what a pin's manifests say, while those are out of reach.
	recorded
	// suggested is a repository that newt clones beside a commit, and declared one that a pkg.yml names. Both give
	// way to any other edge on the package.
	suggested
	declared
)

func (e *edge) givesWay() bool { return e.weight == suggested || e.weight == declared }

// bindAll ties each edge to its package, fetching their repositories in parallel.
func (s *session) bindAll(ctx context.Context, edges []*edge) {
	for ; len(edges) > 0; edges = s.skim(edges) {
		_ = parallel.Each(s.Jobs, edges, func(e *edge) error {
			e.query = s.queryFor(e.Requirement, e.from)
			if e.listing, e.problem = (&listing{}), context.Cause(ctx); e.problem == nil {
				e.listing, e.problem = s.list(ctx, e.query)
			}
			return nil
		})
		for _, e := range edges {
			s.bind(ctx, e)
		}
	}
}

func (s *session) bind(ctx context.Context, e *edge) {
	p := s.packageFor(e.Name, cmp.Or(e.listing.name, e.Name))
	e.to, p.edges = p, append(p.edges, e)
	if !p.listed[e.listing] {
		p.listed[e.listing] = true
		for _, o := range e.listing.offers {
			if !s.isFrozen(p.name) || p.record.names(o) {
				s.add(p, o)
			}
		}
	}
	if p.override != nil {
		return
	}
	if e.from == nil && e.Style == manifest.Revision && !e.givesWay() {
		p.override = e
	}
	if e.problem == nil {
		e.target, e.problem = s.targetOf(ctx, e)
	}
	p.ask(e.target)
	s.weighInstalled(e)
	if e.Style == manifest.Range && !p.isOpen || e.Style == manifest.Minimum && !p.hasMinimum {
		p.isOpen, p.hasMinimum = p.isOpen || e.Style == manifest.Range, p.hasMinimum || e.Style == manifest.Minimum
		p.changes++
	}
}

// targetOf returns the candidate that an edge names, which is nil if it names none that is on offer.
func (s *session) targetOf(ctx context.Context, e *edge) (*candidate, error) {
	repo := e.listing.repository
	needsIndex := e.Style == manifest.Alias || e.Indexed && e.Style != manifest.Revision
	if repo == nil && (needsIndex || e.Style == manifest.Revision) && len(e.listing.offers) > 0 {
		var err error
		if repo, err = s.repository(ctx, place{e.listing.offers[0].url, "", e.query.age}); err != nil {
			return nil, err
		}
	}
	switch {
	case repo == nil:
	case e.Style == manifest.Revision:
		o := s.atLockedCommit(ctx, e.to, repo, repo.revision(ctx, e.Ref))
		return s.add(e.to, o), nil
	case needsIndex && repo.index == nil:
		return nil, repo.indexErr
	case e.Style == manifest.Alias:
		release, err := repo.index.Follow(e.Text)
		if err != nil {
			return nil, fmt.Errorf("%w\n%s", err, onOffer(repo.offers, true))
		}
		if !release.Version.Known() {
			return s.add(e.to, repo.revision(ctx, release.Ref)), nil
		}
		return s.offered(e, repo.offers, release.Version), nil
	}
	if only, ok := e.Constraint.Only(); e.Style == manifest.Range && ok && newt.IsTrunk(only) {
		return s.offered(e, e.listing.offers, only), nil
	}
	return s.offered(e, e.listing.offers, e.Version), nil
}

func (s *session) offered(e *edge, offers []offer, v version.Version) *candidate {
	at := slices.IndexFunc(offers, func(o offer) bool { return o.version.Equal(v) && (o.isIndexed || !e.Indexed) })
	if at < 0 {
		return nil
	}
	return s.add(e.to, offers[at])
}
