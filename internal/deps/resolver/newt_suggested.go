package resolver

import (
	"context"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/newt"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
)

// addSuggested asks for what newt would install beside the outcome, and reports whether there was any. As in
// newt, packages have their say only once all else is there.
func (o *outcome) addSuggested(ctx context.Context) (isMore bool, err error) {
	var edges []*edge
	for _, c := range o.order {
		edges = append(edges, o.edgesFor(c, c.contents.suggested, suggested)...)
	}
	if edges = o.unmet(edges); len(edges) == 0 && o.project.has(newt.Kind{}) {
		if edges, err = o.declaredEdges(ctx); err != nil {
			return false, err
		}
	}
	for _, e := range edges {
		if e.from == nil {
			o.roots = append(o.roots, e)
		} else {
			e.from.edges = append(e.from.edges, e)
		}
	}
	o.bindAll(ctx, edges)
	return len(edges) > 0, nil
}

// unmet returns the first edge for each package that the outcome lacks.
func (o *outcome) unmet(edges []*edge) []*edge {
	first := lookup.Distinct(edges, func(e *edge) string { return manifest.Key(e.Name) })
	return slices.DeleteFunc(first, func(e *edge) bool { return o.has(e.Name) })
}

// declaredEdges returns the edges for what the packages of the root and of its repositories declare, and the outcome lacks.
func (o *outcome) declaredEdges(ctx context.Context) ([]*edge, error) {
	searched := o.reachedBy(firm, suggested)
	scans, err := o.scanPackages(ctx, searched)
	if err != nil {
		return nil, err
	}
	var edges []*edge
	for _, scan := range scans {
		for _, d := range scan.declarations {
			if d.patches != "" && !o.has(d.Name) {
				return nil, errPatched(d)
			}
			edges = append(edges, d.edge)
		}
	}
	// The records do not tell a repository that is searched from one that a package declared.
	for _, c := range o.reachedBy(firm, suggested, recorded) {
		if c.pin != "" && !slices.Contains(searched, c) {
			edges = append(edges, o.edgesFor(c, o.recordedNeeds(c), recorded)...)
		}
	}
	return o.unmet(edges), nil
}

func errPatched(d declaration) error {
	return refusal.New(
		refusal.NothingChanged+"newt applies the patches in "+d.patches+" to "+d.Name+", and a pin must be a commit that a remote has",
		"push a fork that has them, and use that: git scmproj get "+refusal.Word(d.Name)+"@REF-commit --url URL\n"+adviseIgnoring(d.Name))
}

func adviseIgnoring(name string) string {
	return "or do without it: add " + name + " to " + newt.IgnoredKey + " in " + newt.Kind{}.Path()
}

// reachedBy returns, in order, the chosen candidates that the root reaches by edges of these weights.
func (o *outcome) reachedBy(weights ...weight) []*candidate {
	isReached := map[*candidate]bool{}
	for edges := slices.Clone(o.roots); len(edges) > 0; edges = edges[1:] {
		if c := o.chosen[edges[0].to]; c != nil && !isReached[c] && slices.Contains(weights, edges[0].weight) {
			isReached[c], edges = true, append(edges, c.edges...)
		}
	}
	return slices.DeleteFunc(slices.Clone(o.order), func(c *candidate) bool { return !isReached[c] })
}

func (p *pkg) isOnlyForPackages() bool {
	return len(p.edges) > 0 && !slices.ContainsFunc(p.edges, func(e *edge) bool { return e.weight != declared })
}

// packageWarnings says what could not be read in the packages, and where they disagree.
func (o *outcome) packageWarnings() (warnings []string) {
	scans := []*packageScan{o.ownPackages}
	for _, c := range o.order {
		scans = append(scans, c.contents.packages)
	}
	for _, scan := range slices.DeleteFunc(scans, func(scan *packageScan) bool { return scan == nil }) {
		warnings = append(warnings, scan.warnings...)
		for _, d := range scan.declarations {
			asks := o.incoming[o.packages[manifest.Key(d.Name)]]
			if len(asks) == 1 && asks[0].weight == declared && (asks[0].Text != d.Text || o.identity(asks[0].URL) != o.identity(d.URL)) {
				warnings = append(warnings, fmt.Sprintf("%s: %s is declared differently at %s, and that is taken\nto choose for yourself: git scmproj get %s --url %s",
					d.At, d.Name, asks[0].At, refusal.Word(d.Name+"@"+d.Text), refusal.Word(d.URL)))
			}
		}
	}
	return warnings
}
