package workspace

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/spelling"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/subsets"
	"github.com/scmproj/git-scmproj/meta"
)

// sameBranch, as a component's branch, stands for the branch that its project is on.
const sameBranch = "."

// listComponents fills in p.Components, in path order.
func (r *Reader) listComponents(p *Project, local *meta.Local) error {
	chosen, err := r.chooseSubsets(p, local)
	if err != nil {
		return err
	}
	for i := range p.Config.Components {
		config := &p.Config.Components[i]
		// What a resolved dependency requires, the outer project's solver has placed beside it.
		if p.Owner != nil && p.Owner.Config.Resolved != "" && (config.Version != "" || len(config.RequiredBy) > 0) {
			continue
		}
		c, err := newComponent(p, config)
		if err != nil {
			return err
		}
		r.Places.Expect(c.Source.URL, c.Dir)
		c.Skipped = config.Skip || !chosen(config) && !slices.Contains(p.Importers, c.Name)
		p.Components = append(p.Components, c)
	}
	slices.SortFunc(p.Components, func(a, b *Component) int { return relpath.Compare(a.Path, b.Path) })
	return nil
}

func newComponent(p *Project, config *meta.Component) (*Component, error) {
	url, err := p.absoluteURL(config.URL)
	if err != nil {
		return nil, &meta.Problem{At: config.URLAt, Cause: err.Error(), Fix: "give the whole URL"}
	}
	c := &Component{
		Config: config, Project: p, ID: p.ID.Child(config.Name), Name: config.Name,
		Path: path.Join(p.Path, config.Path), Dir: relpath.OnDisk(p.Dir, config.Path), Pin: p.Pins[config.Name],
		Source: vcs.Source{
			URL: url, BranchOptional: config.BranchOptional, Depth: config.Depth,
			Filter: config.Filter, Sparse: config.Sparse, Submodules: config.Submodules, Format: config.Format,
		},
	}
	c.Source.Branch = c.NamedBranch()
	if c.FollowsRoot() {
		c.Source.Branch, c.Source.BranchOptional = p.Position.Branch, true
	} else if vcs.MeansDefault(c.Source.Branch) {
		c.Source.Branch = ""
	}
	c.Wanted, c.WantedBy = wanted(config, c.Pin)
	return c, nil
}

// NamedBranch returns the branch that the files name for the component: the user's, or else the solver's.
func (c *Component) NamedBranch() string { return cmp.Or(c.Config.Branch, c.Config.ResolvedBranch()) }

// FollowsRoot reports whether the component follows whichever branch its project is on.
func (c *Component) FollowsRoot() bool { return c.Config.Branch == sameBranch }

// CheckResolved refuses a dependency that has no URL yet.
func (c *Component) CheckResolved() error {
	if c.Source.URL == "" {
		return &meta.Problem{At: c.Config.At, Cause: "its version is not resolved yet", Fix: "git scmproj resolve"}
	}
	return nil
}

// absoluteURL starts a relative URL at the project's origin, and a plain path at its root.
func (p *Project) absoluteURL(given string) (string, error) {
	url, err := repourl.Resolve(p.Origin, given)
	if url != "" && repourl.IsPath(url) && !isAbsolute(url) {
		url = relpath.OnDisk(p.Dir, url)
	}
	return url, err
}

func isAbsolute(url string) bool {
	return strings.HasPrefix(url, "/") || strings.HasPrefix(url, "~") || strings.HasPrefix(url, `\`) || strings.Index(url, ":") == 1
}

// chooseSubsets returns the test of whether a component of p is in the subsets that apply.
func (r *Reader) chooseSubsets(p *Project, local *meta.Local) (func(*meta.Component) bool, error) {
	choice, typed := subsets.Choice{Words: local.Subsets, Known: p.Subsets()}, p.Owner == nil && len(r.selection.Subsets) > 0
	if typed {
		choice.Words = r.selection.Subsets
	}
	if len(choice.Words) == 0 && p.Owner != nil && p.Owner.Project.hasAllSubsets {
		choice.Words = []string{subsets.All}
	}
	p.hasAllSubsets = slices.Contains(choice.Words, subsets.All)
	for _, word := range choice.Words {
		if choice.Knows(word) {
			continue
		}
		if typed {
			return nil, unknownSubset(word, choice.Known)
		}
		name, _ := subsets.Cut(word)
		r.Note(fmt.Sprintf("%s: no component is in subset %q\nto go back to the usual ones: git scmproj checkout --subset default",
			r.Label(p, meta.LocalPath), name))
	}
	return choice.Has, nil
}

// Subsets lists the names of the project's subsets, in order.
func (p *Project) Subsets() []string { return subsets.Of(p.Config.Components) }

func unknownSubset(word string, known []string) error {
	name, _ := subsets.Cut(word)
	next := "choose from: " + refusal.List(append([]string{subsets.All, subsets.Default}, known...)) +
		"\na subproject's subsets are chosen in it: git scmproj -C DIR checkout --subset " + refusal.Word(word)
	if meant := spelling.Nearest(name, known); meant != "" {
		next = "did you mean: --subset " + refusal.Word(strings.TrimSuffix(word, name)+meant)
	}
	return refusal.New(fmt.Sprintf("no component is in subset %q", name), next)
}

// InUse reports whether a component is selected, or is an optional one that the user has checked out by name.
func (c *Component) InUse(selection Selection) bool {
	if !c.Skipped || c.Repo == nil || c.Config.Skip || len(selection.Subsets) > 0 {
		return !c.Skipped
	}
	owner := c.Project.Owner
	return c.Config.Optional || owner != nil && owner.Skipped && owner.InUse(selection)
}
