package repoxml

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/meta"
)

// Read reads a manifest, then the local manifests that amend it, with all that they include and their submanifests.
// A relative "fetch" becomes a URL that is relative to the manifest's repository.
func Read(in convert.Input) (convert.Manifest, error) {
	c := &client{Input: in, includes: convert.NewIncludes(in.File)}
	if err := c.read(in.Tree, submanifest{url: "."}, in.File, in.Amendments); err != nil {
		return convert.Manifest{}, err
	}
	return c.finish(), nil
}

// A client collects what a manifest and its submanifests give. Its limits hold for all of them together.
type client struct {
	convert.Input
	includes *convert.Includes
	budget   convert.Budget
	// finished holds the projects that no element can change any more, and holders the submanifests' repositories.
	finished  []*project
	holders   []convert.Entry
	omissions convert.Omissions
	isPartial bool
}

// A reader reads one manifest or submanifest. Remotes, the default and amendments do not reach beyond it.
type reader struct {
	*client
	tree     convert.Tree
	within   submanifest
	elements []*element
	remotes  map[string]*element
	defaults *element
	projects []*project
}

func (c *client) read(tree convert.Tree, within submanifest, file convert.File, amendments []convert.File) error {
	r := reader{client: c, tree: tree, within: within, remotes: map[string]*element{}, defaults: &element{}}
	if err := r.flatten(file, within.handedDown); err != nil {
		return err
	}
	for _, local := range amendments {
		inherited := within.handedDown
		inherited.implied = append(slices.Clip(inherited.implied), localGroup+strings.TrimSuffix(filepath.Base(local.Name), ".xml"))
		if err := r.flatten(local, inherited); err != nil {
			return err
		}
	}
	// Remotes and the default hold for every project, wherever they stand.
	for _, pass := range []func(*element) error{r.declare, r.apply} {
		for _, e := range r.elements {
			if err := pass(e); err != nil {
				return err
			}
		}
	}
	return r.readSubmanifests()
}

// flatten collects the elements of a file, with each <include> replaced by the elements that it names.
func (r *reader) flatten(file convert.File, inherited inheritance) error {
	manifest, err := parse(file)
	if err != nil {
		return err
	}
	for _, e := range manifest.children {
		e.included = inherited
		if e.name != "include" {
			r.elements = append(r.elements, e)
			continue
		}
		if err := e.require("name"); err != nil {
			return err
		}
		r.omitAttributes(e, "")
		handedDown := inheritance{groups: e.groups(), implied: inherited.implied, revision: cmp.Or(e.get("revision"), inherited.revision)}
		err := r.includes.Follow(e.at, r.tree, e.get("name"), func(file convert.File) error { return r.flatten(file, handedDown) })
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) declare(e *element) error {
	switch {
	case e.name == "remote":
		if first := r.remotes[e.get("name")]; first != nil && !sameAttributes(first, e) {
			return e.at.Errorf("the remote %s is defined differently at %s", vet.Quote(e.get("name")), first.at)
		}
		r.remotes[e.get("name")] = e
		return e.require("name", "fetch")
	case e.name == "default" && len(e.attributes) > 0:
		if len(r.defaults.attributes) > 0 && !sameAttributes(r.defaults, e) {
			return e.at.Errorf("there is a different <default> at %s", r.defaults.at)
		}
		r.defaults = e
	}
	return nil
}

func sameAttributes(a, b *element) bool {
	for _, attribute := range slices.Concat(a.attributes, b.attributes) {
		if a.get(attribute.Name.Local) != b.get(attribute.Name.Local) {
			return false
		}
	}
	return true
}

func (r *reader) apply(e *element) error {
	switch e.name {
	case "project":
		return r.addProject(e, nil)
	case "extend-project":
		return r.extendProjects(e)
	case "remove-project":
		return r.removeProjects(e)
	case "remote", "default", "submanifest":
		r.omitAttributes(e, "")
		for _, child := range e.children {
			r.omitElement(child, "")
		}
	default:
		r.omitElement(e, "")
	}
	return nil
}

// finish names the components. repo lets one name stand at several paths; the later ones are named by their path.
func (c *client) finish() convert.Manifest {
	manifest := convert.Manifest{Omissions: c.omissions, IsPartial: c.isPartial}
	named := map[string]*project{}
	for _, p := range slices.Backward(c.finished) {
		named[p.Name] = p
	}
	for _, p := range c.finished {
		entry := p.entry()
		if named[p.Name] != p {
			entry.Name = p.Path
			if named[p.Path] != nil {
				entry.Name = p.Name + "@" + p.Path
			}
			if p.review != "" {
				entry.SetVariable(meta.ReviewProjectKey, p.Name)
			}
		}
		if platform := p.platform(); platform != "" {
			manifest.Omissions.Add(p.At, entry.Name, platform+": repo syncs it on that system unasked; here it is optional, in that subset")
		}
		manifest.Entries = append(manifest.Entries, entry)
	}
	manifest.Entries = append(manifest.Entries, c.holders...)
	return manifest
}
