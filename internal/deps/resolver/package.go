package resolver

import (
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A pkg is one name, and the candidates for it that a session has come across.
type pkg struct {
	name   string
	record *record
	// isUpdating is set if an update may change the version. isNamed is set if the user named the package, whose pin
	// then also follows a tag that has moved.
	isUpdating, isNamed bool
	// override is the root's requirement of a revision, which beats all others.
	override *edge

	candidates []*candidate
	installed  *candidate
	byLabel    map[candidateKey]*candidate
	listed     map[*listing]bool
	// edges are the requirements on it that were met so far.
	edges []*edge
	// isOpen is set once a requirement leaves the version open. Until then only those that are
	// asked for count, as in newt and Mason.
	isOpen, hasMinimum bool
	// changes counts what was learnt, so that a solution made on less can be made again.
	changes int
}

type candidateKey struct{ identity, label string }

// A candidate is a version that a package might get.
type candidate struct {
	offer
	of *pkg
	// pin, if set, is the commit that the project has for it, and keeps.
	pin                vcs.Revision
	isAsked, isSkimmed bool
	// contents and edges are set once it is read.
	contents *contents
	edges    []*edge
}

func (c *candidate) String() string { return c.of.name + " " + c.label }

// lacksEntry reports whether a brick is known only by its own Mason.toml, as in a clone that has not
// fetched the registry. Its entry there may list more dependencies.
func (c *candidate) lacksEntry() bool { return c.entry == nil && c.of.hasMinimum && c.version.Known() }

// packageFor returns the package of a name. A pinned one starts out with its installed candidate, so
// that keeping it takes no look at any remote.
func (s *session) packageFor(name, spelling string) *pkg {
	key := manifest.Key(name)
	if p := s.packages[key]; p != nil {
		return p
	}
	p := &pkg{
		name: spelling, record: s.project.recordOf(name), isUpdating: s.updates(name), isNamed: s.named[key],
		byLabel: map[candidateKey]*candidate{}, listed: map[*listing]bool{},
	}
	if p.record.Name != "" {
		p.name = p.record.Name
	}
	if rec := p.record; rec.pin != "" && rec.URL != "" && !p.isUpdating {
		installed := offer{label: rec.Resolved, version: rec.version, url: rec.URL, identity: s.identity(rec.URL)}
		p.installed = &candidate{offer: installed, of: p, pin: rec.pin}
		p.candidates = []*candidate{p.installed}
	}
	s.packages[key] = p
	return p
}

// isFrozen reports whether the session is to keep the pin of a package, or fail.
func (s *session) isFrozen(name string) bool {
	rec := s.project.recordOf(name)
	return s.reach != everywhere && rec.pin != "" && rec.URL != "" && !s.updates(name)
}

// add returns the package's candidate for an offer.
func (s *session) add(p *pkg, o offer) *candidate {
	key := candidateKey{o.identity, o.label}
	if c := p.byLabel[key]; c != nil {
		if c.entry == nil {
			c.entry = o.entry
		}
		return c
	}
	rec := p.record
	isRecorded := rec.names(o) && (rec.URL == "" || rec.isFromState || s.identity(rec.URL) == o.identity)
	if isRecorded && p.installed != nil && p.installed.identity == o.identity {
		o.url, o.label = p.installed.url, p.installed.label
		p.installed.offer, p.byLabel[key] = o, p.installed
		return p.installed
	}
	c := &candidate{offer: o, of: p}
	if isRecorded && !p.isUpdating && p.installed == nil {
		p.installed = c
	}
	// A tag that has moved is only followed by a user who names the package.
	if isRecorded && p.isUpdating && !p.isNamed && !o.isBranch && o.note == "" {
		c.pin = rec.pin
	}
	p.byLabel[key], p.candidates = c, append(p.candidates, c)
	p.changes++
	return c
}

func (p *pkg) ask(c *candidate) {
	if c != nil && !c.isAsked {
		c.isAsked = true
		p.changes++
	}
}

// ranked returns the candidates that count, most wanted first.
func (p *pkg) ranked() []*candidate {
	usable := slices.DeleteFunc(slices.Clone(p.candidates), func(c *candidate) bool {
		return !c.isAsked && !c.isHeldByLock() && (c.isSpecial() || !p.isOpen)
	})
	// To Mason the highest version that is asked for wins, whatever is installed.
	staysPut := p.isOpen || !p.hasMinimum
	slices.SortStableFunc(usable, func(a, b *candidate) int {
		switch {
		case staysPut && a == p.installed:
			return -1
		case staysPut && b == p.installed:
			return 1
		default:
			return preference(a.offer, b.offer)
		}
	})
	return usable
}

// hasRivals reports whether requirers mean different repositories by the name.
func (p *pkg) hasRivals() bool {
	for listed := range p.listed {
		if slices.ContainsFunc(p.candidates, func(c *candidate) bool { return c.pin == "" && !listed.holds(c) }) {
			return true
		}
	}
	return false
}
