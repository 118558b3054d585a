package resolver

import (
	"context"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
)

// An outcome is a solution, in a session's own terms.
type outcome struct {
	*session
	chosen map[*pkg]*candidate
	// order holds the chosen by name, and edges the requirements of the root and then of those.
	order    []*candidate
	edges    []*edge
	incoming map[*pkg][]*edge
	// oldPins is set by splitPins.
	oldPins map[*candidate]oldPin
}

// isPassed reports whether the chosen version meets a requirement only by a guess.
func (o *outcome) isPassed(e *edge) bool {
	c := o.chosen[e.to]
	return e.isGuess && c == e.to.installed || !o.accepts(e, c)
}

// isFinal reports whether a session that reached further would have nothing to change.
func (o *outcome) isFinal() bool {
	return !slices.ContainsFunc(o.order, func(c *candidate) bool {
		return (o.reach == cacheOnly || o.isFrozen(c.of.name)) && (c.pin == "" || len(o.better(c)) > 0)
	})
}

// better returns the candidates that are wanted more than the chosen one, and suit all its requirers.
func (o *outcome) better(c *candidate) []*candidate {
	ranked := c.of.ranked()
	return slices.DeleteFunc(ranked[:slices.Index(ranked, c)], func(other *candidate) bool {
		return slices.ContainsFunc(o.incoming[c.of], func(e *edge) bool { return !o.accepts(e, other) })
	})
}

// dropIdleGuesses gives up each old guess that no requirer needs any more, and reports whether there was one.
func (o *outcome) dropIdleGuesses() (dropped bool) {
	for p, edges := range o.incoming {
		if o.chosen[p] == p.installed && !slices.ContainsFunc(edges, func(e *edge) bool { return !e.isGuess }) {
			for _, e := range edges {
				e.isGuess, e.keeps = false, false
			}
			dropped = true
		}
	}
	return dropped
}

func (o *outcome) describe(ctx context.Context) *Resolution {
	r := &Resolution{Root: o.project.name(), Packages: []Package{}, Links: []Link{}, Changes: o.changes()}
	for _, home := range o.project.manifests {
		for _, problem := range home.Warnings {
			r.Warnings = append(r.Warnings, problem.Error())
		}
	}
	for _, c := range o.order {
		r.Packages = append(r.Packages, o.describePackage(c))
		r.Warnings = slices.Concat(r.Warnings, o.movedTag(c), c.contents.warnings, o.guesses(c), o.passedOver(c))
		r.Notes = append(r.Notes, o.notes(c)...)
		if rec := c.of.record; o.pinOf(c) != rec.pin || c.label != rec.Resolved || c.resolvedBranch() != rec.ResolvedBranch() ||
			o.urlFor(c) != rec.URL || o.Root.Checkouts[c.of.name] == nil {
			r.Touched = append(r.Touched, c.of.name)
		}
	}
	for _, old := range o.project.config.Components {
		if o.isDropped(old) {
			r.Touched = append(r.Touched, old.Name)
		}
	}
	r.Warnings = append(r.Warnings, o.overruledLocks(ctx)...)
	for _, e := range o.edges {
		link := Link{To: e.to.name, Constraint: e.Text, Guessed: o.isPassed(e), Overridden: e.isOverridden()}
		if e.from != nil {
			link.From = e.requirer
		}
		r.Links = append(r.Links, link)
	}
	return r
}

func (o *outcome) describePackage(c *candidate) Package {
	old := o.oldPins[c]
	p := Package{
		Name: c.of.name, Version: c.label, Path: o.pathOf(c.of), URL: o.urlFor(c),
		Revision: o.pinOf(c), VersionCommit: c.contents.revision, Patches: len(old.Patches),
	}
	if p.Patches > 0 && c.pin == "" {
		p.ToCarry = &old.PatchedPin
	}
	if o.offVersion(c).Problem != "" {
		p.Patches = 0
	}
	return p
}

func (o *outcome) changes() []Change {
	changes := []Change{}
	for _, c := range o.order {
		from := c.of.record.Resolved
		if c.of.record.pin == "" {
			from = ""
		}
		if from != c.label {
			changes = append(changes, Change{c.of.name, from, c.label})
		}
	}
	for _, old := range o.project.config.Components {
		if old.Resolved != "" && !o.has(old.Name) {
			changes = append(changes, Change{Name: old.Name, From: old.Resolved})
		}
	}
	return changes
}

func (o *outcome) has(name string) bool { return o.chosen[o.packages[manifest.Key(name)]] != nil }

// pathOf leaves a component where it is. One that only has a version yet gets the default place.
func (o *outcome) pathOf(p *pkg) string {
	rec := p.record
	if hasPath := rec.PathAt != rec.At && rec.PathAt.Line > 0; rec.Name != "" && (hasPath || rec.isUsers() || o.Root.Pins[rec.Name] != "") {
		return rec.Path
	}
	return path.Join(o.project.place(), p.name)
}

// urlFor keeps the root's spelling of a repository's URL.
func (o *outcome) urlFor(c *candidate) string {
	for _, url := range []string{o.rootURL(c.of.name), c.of.record.URL} {
		if url != "" && o.identity(url) == c.identity {
			return url
		}
	}
	return c.url
}
