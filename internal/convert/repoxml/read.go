package repoxml

import (
	"cmp"
	"slices"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// Read reads a manifest, then the local manifests that amend it, with all that they include from tree.
// A relative "fetch" becomes a URL that is relative to the manifest's repository.
func Read(tree convert.Tree, files ...convert.File) (convert.Manifest, error) {
	r := reader{tree: tree, remotes: map[string]*element{}, defaults: &element{}}
	for _, file := range files {
		r.includes = convert.NewIncludes(file)
		if err := r.flatten(file, inheritance{}); err != nil {
			return convert.Manifest{}, err
		}
	}
	// Remotes and the default hold for every project, wherever they stand.
	for _, pass := range []func(*element) error{r.declare, r.apply} {
		for _, e := range r.elements {
			if err := pass(e); err != nil {
				return convert.Manifest{}, err
			}
		}
	}
	return r.finish(), nil
}

type reader struct {
	tree      convert.Tree
	includes  *convert.Includes
	budget    convert.Budget
	elements  []*element
	remotes   map[string]*element
	defaults  *element
	projects  []*project
	omissions convert.Omissions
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
		handedDown := inheritance{e.groups(), cmp.Or(e.get("revision"), inherited.revision)}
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
			return convert.Problemf(e.at, "the remote %s is defined differently at %s", vet.Quote(e.get("name")), first.at)
		}
		r.remotes[e.get("name")] = e
		return e.require("name", "fetch")
	case e.name == "default" && len(e.attributes) > 0:
		if len(r.defaults.attributes) > 0 && !sameAttributes(r.defaults, e) {
			return convert.Problemf(e.at, "there is a different <default> at %s", r.defaults.at)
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
	case "remote", "default":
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
func (r *reader) finish() convert.Manifest {
	manifest := convert.Manifest{Omissions: r.omissions}
	named := map[string]*project{}
	for _, p := range slices.Backward(r.projects) {
		named[p.Name] = p
	}
	for _, p := range r.projects {
		entry := p.entry()
		if named[p.Name] != p {
			entry.Name = p.Path
			if named[p.Path] != nil {
				entry.Name = p.Name + "@" + p.Path
			}
		}
		if platform := p.platform(); platform != "" {
			manifest.Omissions.Add(p.At, entry.Name, platform+": repo syncs it on that system unasked; here it is optional, in that subset")
		}
		manifest.Entries = append(manifest.Entries, entry)
	}
	return manifest
}
