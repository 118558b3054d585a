package resolver

import (
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/version"
)

// holds reports whether a candidate lies in the repository that was listed. A name that no registry
// has may mean whichever repository others give for it.
func (l *listing) holds(c *candidate) bool {
	return len(l.identities) == 0 || slices.Contains(l.identities, c.identity)
}

func (e *edge) isOverridden() bool { return e.to.override != nil && e.to.override != e }

// accepts reports whether a candidate meets a requirement.
func (s *session) accepts(e *edge, c *candidate) bool {
	switch {
	case e.isOverridden():
		return s.accepts(e.to.override, c)
	case s.checkCompiler(c.compiler()) != nil:
		return false
	case c == e.target, c == e.to.installed && e.keeps:
		return true
	case e.givesWay() && slices.ContainsFunc(e.to.edges, func(other *edge) bool { return !other.givesWay() && s.accepts(other, c) }):
		return true
	case !e.listing.holds(c):
		return false
	case e.NamesOne():
		return e.target != nil && e.to.override == nil && isSameCode(e.target, c)
	case !c.isSpecial():
		return e.Constraint.Allows(c.version) && (c.isIndexed || !e.Indexed)
	default:
		// What another requirer names by its revision will do if it is a version that this one allows.
		return e.Constraint.Allows(version.Version{}) || slices.ContainsFunc(e.to.candidates, func(other *candidate) bool {
			return !other.isSpecial() && isSameCode(other, c) && s.accepts(e, other)
		})
	}
}

func isSameCode(a, b *candidate) bool {
	return a.identity == b.identity && a.commit != "" && a.commit == b.commit
}

// tolerates reports whether a candidate would do if later versions stayed compatible.
func (s *session) tolerates(e *edge, c *candidate) bool {
	switch {
	case e.to.override != nil, e.Style == manifest.Revision, !e.listing.holds(c), c.isSpecial(), s.checkCompiler(c.compiler()) != nil:
		return false
	case !e.NamesOne():
		return e.Constraint.Tolerates(c.version)
	default:
		return e.target != nil && !e.target.isSpecial() && version.Compare(c.version, e.target.version) >= 0
	}
}

// whyNothing says why no candidate meets a requirement.
func (s *session) whyNothing(e *edge) error {
	if e.isOverridden() {
		return s.whyNothing(e.to.override)
	}
	if e.problem != nil {
		return e.problem
	}
	for _, o := range e.listing.offers {
		isMeant := e.Style == manifest.Range && e.Constraint.Allows(o.version) || o.version.Equal(e.Version)
		if err := s.checkCompiler(o.compiler()); err != nil && isMeant {
			return fmt.Errorf("%s %s %w", e.to.name, o.label, err)
		}
	}
	if e.Style == manifest.Range {
		return fmt.Errorf("no version matches; %s", onOffer(e.listing.offers, e.Indexed))
	}
	return fmt.Errorf("there is no such version; %s", onOffer(e.listing.offers, e.Indexed))
}

// constraint is the requirement as messages show it.
func (e *edge) constraint() string {
	if e.Style == manifest.Alias && e.target != nil {
		return e.Text + " (" + e.target.label + ")"
	}
	return e.Text
}
