package resolver

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/mason"
	"github.com/scmproj/git-scmproj/internal/deps/registry"
	"github.com/scmproj/git-scmproj/internal/deps/version"
)

// An Info describes one version of a package, and lists the others.
type Info struct {
	Name string `json:"name"`
	// Registry is empty for a package that no registry has entries for.
	Registry    string   `json:"registry"`
	Version     string   `json:"version"`
	Versions    []string `json:"versions"`
	URL         string   `json:"url"`
	Description string   `json:"description"`
	Authors     []string `json:"authors"`
	License     string   `json:"license"`
	Compiler    string   `json:"chplVersion"`
	Requires    []Need   `json:"requires"`
	// Installed is the version that the project has, if any.
	Installed string `json:"installed"`
}

// A Need is a requirement as a manifest gives it.
type Need struct {
	Name       string `json:"name"`
	Constraint string `json:"constraint"`
}

// Search lists the registries' packages whose name or description holds text, each at its newest version.
func (r *Resolver) Search(ctx context.Context, text string) ([]Info, error) {
	p, err := r.readProject(ctx)
	if err != nil {
		return nil, err
	}
	found, err := r.registriesFor(p.has(mason.Kind{})).Search(ctx, text)
	infos := []Info{}
	for _, entries := range found {
		listed := r.listEntries(ctx, entries)
		at := slices.IndexFunc(listed.offers, func(o offer) bool { return o.entry.Brick != nil })
		infos = append(infos, p.info(entries.Name, listed, listed.offers[at], listed.offers[at].entry.Brick.Requirements))
	}
	return infos, err
}

func (r *Resolver) registriesFor(isBrick bool) *registry.Set {
	if isBrick && len(r.Registries.Sources) == 0 {
		return r.Public
	}
	return r.Registries
}

// Info describes a version of a package: the newest that the constraint allows.
func (r *Resolver) Info(ctx context.Context, want Want) (Info, error) {
	p, err := r.readProject(ctx)
	if err != nil {
		return Info{}, err
	}
	constraint, err := version.ParseConstraint(want.Version)
	if err = cmp.Or(err, manifest.CheckName(want.Name)); err != nil {
		return Info{}, err
	}
	s := r.newSession(p, Request{}, everywhere)
	q := s.queryFor(manifest.Requirement{Name: want.Name}, nil)
	q.isBrick = p.has(mason.Kind{})
	listed, err := r.list(ctx, q)
	if err != nil {
		return Info{}, err
	}
	name := cmp.Or(listed.name, s.project.recordOf(want.Name).Name, want.Name)
	offers := slices.SortedStableFunc(slices.Values(listed.offers), preference)
	at := slices.IndexFunc(offers, func(o offer) bool { return constraint.Allows(o.version) })
	if at < 0 {
		return Info{}, fmt.Errorf("no version of %s matches; %s", name, onOffer(offers, false))
	}
	o := offers[at]
	if o.problem != nil {
		return Info{}, o.problem
	}
	if o.entry != nil {
		return p.info(name, listed, o, o.entry.Brick.Requirements), nil
	}
	found := s.read(ctx, &candidate{offer: o, of: s.packageFor(name, name)})
	return p.info(name, listed, o, found.requirements), found.problem
}

func (p *project) info(name string, listed *listing, o offer, needs []manifest.Requirement) Info {
	info := Info{Name: name, Registry: listed.registry, Version: o.label, URL: o.url, Authors: []string{}, Requires: []Need{}}
	for _, other := range listed.offers {
		info.Versions = append(info.Versions, other.label)
	}
	for _, need := range needs {
		info.Requires = append(info.Requires, Need{need.Name, need.Text})
	}
	if o.entry != nil {
		brick := o.entry.Brick
		info.Description, info.License, info.Compiler = brick.Description, brick.License, brick.Compiler.Text
		info.Authors = append(info.Authors, brick.Authors...)
	}
	info.Installed = p.recordOf(name).Resolved
	return info
}
