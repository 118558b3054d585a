package resolver

import (
	"cmp"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
)

// weighInstalled decides from the project's own files whether the installed candidate meets an edge.
func (s *session) weighInstalled(e *edge) {
	c, rec := e.to.installed, e.to.record
	if c == nil {
		return
	}
	// A requirer that keeps its pin asks for what it did when the record was written.
	isAsBefore := e.from != nil && e.from.pin != "" && slices.Contains(rec.RequiredBy, e.requirer)
	if !e.listing.holds(c) && (!isAsBefore || s.rootURL(e.Name) != "") {
		return
	}
	wasPassed := slices.Contains(rec.guessedPast, e.requirer)
	e.keeps = e.fits(c, isAsBefore && !wasPassed)
	if !e.keeps && wasPassed && c.version.Known() {
		e.isGuess = e.Constraint.Tolerates(c.version)
		e.keeps = e.isGuess
	}
	isNamed := e.NamesOne() || e.Version.Equal(c.version) || c.isSpecial()
	if e.keeps && !e.isGuess && isNamed {
		e.to.ask(c)
		e.target = cmp.Or(e.target, c)
	}
}

// fits reports whether the installed candidate meets the edge. With isAsBefore, the same requirer chose it last time.
func (e *edge) fits(c *candidate, isAsBefore bool) bool {
	rec := e.to.record
	switch {
	case e.Style == manifest.Revision:
		return isAsBefore || c.label == manifest.RevisionAsk(e.Ref).Text
	case e.Style == manifest.Alias && rec.isFromState:
		// 0-latest may give 1.15.0, so the series counts only for an alias that keeps to it.
		return e.Constraint.Allows(c.version) || e.target == nil || !e.Constraint.Allows(e.target.version) && e.target.isSpecial() == c.isSpecial()
	case e.Style == manifest.Alias:
		return isAsBefore || rec.Variables[keyResolvedFrom] == e.Text
	case c.isSpecial() && e.Style != manifest.Exact:
		return e.target == c
	default:
		return e.Constraint.Allows(c.version)
	}
}
