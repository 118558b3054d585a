package resolver

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/manifest"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A Resolution is a solution, and the files that record it.
type Resolution struct {
	// Root is the project's name.
	Root     string    `json:"root"`
	Packages []Package `json:"packages"`
	Links    []Link    `json:"requirements"`
	// Changes lists the packages whose version is not the one recorded before.
	Changes []Change `json:"-"`
	// Touched names the components that are added, moved, repointed or dropped, or that are missing.
	Touched []string `json:"-"`
	// Files holds, by path from the root, each file that has to change.
	Files    map[string][]byte `json:"-"`
	Warnings []string          `json:"-"`
	Notes    []string          `json:"-"`
}

// A Package is one name at the version chosen for it.
type Package struct {
	Name     string       `json:"name"`
	Version  string       `json:"version"`
	Path     string       `json:"path"`
	URL      string       `json:"url"`
	Revision vcs.Revision `json:"revision"`
}

// A Link is one requirement. From is empty for the root.
type Link struct {
	From       string `json:"from"`
	To         string `json:"to"`
	Constraint string `json:"constraint"`
	// Guessed is set when a guess passed its upper bound, and Overridden when the root names a revision.
	Guessed    bool `json:"guessed"`
	Overridden bool `json:"overridden"`
}

// A Change is a package that is added (no From), dropped (no To) or moved.
type Change struct {
	Name string `json:"name"`
	From string `json:"from"`
	To   string `json:"to"`
}

// An outcome is a solution, in a session's own terms.
type outcome struct {
	*session
	chosen map[*pkg]*candidate
	// order holds the chosen by name, and edges the requirements of the root and then of those.
	order    []*candidate
	edges    []*edge
	incoming map[*pkg][]*edge
}

// isPassed reports whether the chosen version meets a requirement only by a guess.
func (o *outcome) isPassed(e *edge) bool {
	c := o.chosen[e.to]
	return e.isGuess && c == e.to.installed || !o.accepts(e, c)
}

func (o *outcome) isAllPinned() bool {
	return !slices.ContainsFunc(o.order, func(c *candidate) bool { return c.pin == "" })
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

func (o *outcome) describe() *Resolution {
	r := &Resolution{Root: o.project.name(), Packages: []Package{}, Links: []Link{}, Changes: o.changes()}
	for _, home := range o.project.sheets {
		for _, problem := range home.Warnings {
			r.Warnings = append(r.Warnings, problem.Error())
		}
	}
	for _, c := range o.order {
		r.Packages = append(r.Packages, Package{Name: c.of.name, Version: c.label, Path: o.pathOf(c.of), URL: o.urlFor(c), Revision: c.contents.revision})
		r.Warnings = slices.Concat(r.Warnings, c.contents.warnings, o.guesses(c), o.passedOver(c))
		r.Notes = append(r.Notes, o.notes(c)...)
		if rec := c.of.record; c.contents.revision != rec.pin || c.label != rec.Resolved || o.urlFor(c) != rec.URL || o.Root.Checkouts[c.of.name] == nil {
			r.Touched = append(r.Touched, c.of.name)
		}
	}
	for _, old := range o.project.config.Components {
		if o.isDropped(old) {
			r.Touched = append(r.Touched, old.Name)
		}
	}
	for _, e := range o.edges {
		link := Link{To: e.to.name, Constraint: e.Text, Guessed: o.isPassed(e), Overridden: e.isOverridden()}
		if e.from != nil {
			link.From = e.requirer
		}
		r.Links = append(r.Links, link)
	}
	return r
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

func (o *outcome) requirerOf(e *edge) string {
	if e.from == nil {
		return o.project.name()
	}
	return e.from.String()
}

func (o *outcome) passedBounds(c *candidate) (passed []string) {
	for _, e := range o.incoming[c.of] {
		if o.isPassed(e) {
			passed = append(passed, fmt.Sprintf("%s (%s)", o.requirerOf(e), e.Text))
		}
	}
	return passed
}

func (o *outcome) guesses(c *candidate) []string {
	passed := o.passedBounds(c)
	if len(passed) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s is a guess: it is past the upper bound of %s", c, strings.Join(passed, " and of "))}
}

// passedOver warns of a better version that could not be had.
func (o *outcome) passedOver(c *candidate) []string {
	for _, better := range c.of.ranked() {
		if better == c {
			break
		}
		if better.contents == nil || slices.ContainsFunc(o.incoming[c.of], func(e *edge) bool { return !o.accepts(e, better) }) {
			continue
		}
		problem := better.contents.problem
		for _, e := range better.edges {
			if len(e.to.candidates) == 0 {
				problem = cmp.Or(problem, e.problem)
			}
		}
		if problem != nil {
			return []string{fmt.Sprintf("took %s, because %s cannot be had: %v", c, better.label, problem)}
		}
	}
	return nil
}

func (o *outcome) notes(c *candidate) (notes []string) {
	if c.note != "" {
		notes = append(notes, c.String()+": "+c.note)
	}
	if revision := c.of.record.Revision; revision != "" {
		notes = append(notes, fmt.Sprintf("%s is pinned, but its revision = %s in project.cfg beats the pin", c, revision))
	}
	for _, need := range c.contents.requirements {
		if rec := o.recordOf(need.Name); rec.isFixed() && !o.has(need.Name) {
			notes = append(notes, fmt.Sprintf("%s requires %s, which stays as project.cfg has it", c, strings.TrimSpace(need.Name+" "+need.Text)))
		}
	}
	return notes
}
