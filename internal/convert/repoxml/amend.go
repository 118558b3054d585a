package repoxml

import (
	"cmp"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// selects reports whether an <extend-project> or a <remove-project> means p.
func (e *element) selects(p *project) bool {
	name, place := e.get("name"), e.get("path")
	return (name == "" || name == p.Name) && (place == "" || path.Clean(place) == p.Path)
}

// selected returns the projects that e means, once they are known to be at the revision that it expects.
func (r *reader) selected(e *element) ([]*project, error) {
	if err := r.budget.Spend(e.at, len(r.projects)); err != nil {
		return nil, err
	}
	var projects []*project
	for _, p := range r.projects {
		if !e.selects(p) {
			continue
		}
		isChecked := e.name == "remove-project" || e.get("revision") != ""
		if base := e.get("base-rev"); isChecked && base != "" && base != p.revision {
			return nil, e.at.Errorf("base-rev is %s, but %s is now at %s", vet.Quote(base), vet.Quote(p.Name), vet.Quote(p.revision))
		}
		projects = append(projects, p)
	}
	return projects, nil
}

func noSuchProject(e *element) error {
	return e.at.Errorf("<%s> names %s, but no such project stands before it", e.name, vet.Quote(cmp.Or(e.get("name"), e.get("path"))))
}

func (r *reader) removeProjects(e *element) error {
	if e.get("name")+e.get("path") == "" {
		return e.at.Errorf("<remove-project> needs a name or a path")
	}
	removed, err := r.selected(e)
	if err == nil && len(removed) == 0 && !e.flag("optional", false) {
		return noSuchProject(e)
	}
	r.omitAttributes(e, "")
	r.projects = slices.DeleteFunc(r.projects, e.selects)
	return err
}

func (r *reader) extendProjects(e *element) error {
	if err := e.require("name"); err != nil {
		return err
	}
	if !slices.ContainsFunc(r.projects, func(p *project) bool { return p.Name == e.get("name") }) {
		return noSuchProject(e)
	}
	projects, err := r.selected(e)
	if err != nil {
		return err
	}
	for _, p := range projects {
		if err := r.extend(p, e); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) extend(p *project, e *element) error {
	p.groups = append(p.groups, e.groups()...)
	p.revision, p.upstream = cmp.Or(e.get("revision"), p.revision), cmp.Or(e.get("upstream"), p.upstream)
	p.destBranch = cmp.Or(e.get("dest-branch"), p.destBranch)
	if e.get("revision") != "" {
		p.HasLocalRevision = HasLocalGroup(e.included.implied)
	}
	if place := e.get("dest-path"); place != "" {
		p.Path, p.PathAt = path.Clean(place), e.at
	}
	if e.get("remote") != "" {
		if _, err := r.setRemote(p, e); err != nil {
			return err
		}
		p.URLAt = e.at
	}
	return r.readBody(p, e)
}
