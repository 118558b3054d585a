package repoxml

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/meta"
)

// maxSubmanifestDepth is repo's own limit.
const maxSubmanifestDepth = 8

// A submanifest is what the chain of <submanifest> elements has decided for a manifest. The top one has only a url.
type submanifest struct {
	// url may be relative to the top manifest's repository, and path starts at the top directory.
	url, path     string
	handedDown    inheritance
	defaultGroups []string
	// holders names the entries of the repositories in the chain, and files the manifests in them.
	holders, files []string
}

// resolve starts a relative URL at the submanifest's repository.
func (s submanifest) resolve(url string) (string, error) {
	if repourl.IsRelative(url) && repourl.IsRelative(s.url) {
		return path.Join(s.url, url), nil
	}
	return repourl.Resolve(s.url, url)
}

// takeIn moves a project, with its links and copies, below the submanifest's path.
func (s submanifest) takeIn(p *project) (err error) {
	if s.path == "" {
		return nil
	}
	p.Path, err = s.below(p.Path, p.PathAt)
	for _, mappings := range [][]meta.Mapping{p.Links, p.Copies} {
		for i := 0; i < len(mappings) && err == nil; i++ {
			mappings[i].Dest, err = s.below(mappings[i].Dest, mappings[i].At)
		}
	}
	return err
}

// below checks a path before it is joined, since that would hide a way out.
func (s submanifest) below(place string, at meta.Position) (string, error) {
	clean, err := convert.CleanPath(at, place)
	if err != nil {
		return "", err
	}
	return path.Join(s.path, clean), nil
}

// readSubmanifests finishes the reader's own projects, and goes on to those of its submanifests.
func (r *reader) readSubmanifests() error {
	for _, p := range r.projects {
		if err := r.within.takeIn(p); err != nil {
			return err
		}
	}
	r.finished = append(r.finished, r.projects...)
	named := map[string]*element{}
	for _, e := range r.elements {
		if e.name != "submanifest" {
			continue
		}
		if first := named[e.get("name")]; first == nil {
			named[e.get("name")] = e
			if err := r.readSubmanifest(e); err != nil {
				return err
			}
		} else if !sameAttributes(first, e) {
			return e.at.Errorf("the submanifest %s is defined differently at %s", vet.Quote(e.get("name")), first.at)
		}
	}
	return nil
}

func (r *reader) readSubmanifest(e *element) error {
	inner, holder, err := r.enter(e)
	if err != nil {
		return err
	}
	if err := r.checkRoom(e, inner); err != nil {
		return err
	}
	r.holders = append(r.holders, holder)
	tree, err := r.Open(holder)
	if tree == nil || err != nil {
		r.isPartial = true
		return err
	}
	var amendments []convert.File
	if r.AmendmentsOf != nil {
		if amendments, err = r.AmendmentsOf(inner.path); err != nil {
			return err
		}
	}
	return r.includes.Follow(e.at, tree, manifestName(e), func(file convert.File) error { return r.read(tree, inner, file, amendments) })
}

func manifestName(e *element) string { return cmp.Or(e.get("manifest-name"), FileName) }

// enter returns the submanifest that e describes, and the entry of its repository.
func (r *reader) enter(e *element) (inner submanifest, holder convert.Entry, err error) {
	if err := e.require("name"); err != nil {
		return inner, holder, err
	}
	outer, revision := r.within, cmp.Or(e.get("revision"), e.get("name"))
	if inner.path, err = outer.below(cmp.Or(e.get("path"), path.Base(revision)), e.at); err != nil {
		return inner, holder, err
	}
	switch inner.url = outer.url; {
	case inner.path == cmp.Or(outer.path, "."):
		err = e.at.Errorf("<submanifest> needs a path of its own")
	case e.get("project") != "":
		inner.url, _, err = r.urlOf(e.get("project"), e)
	case e.get("remote") != "":
		err = e.at.Errorf(`<submanifest> with a "remote" needs the attribute "project"`)
	}
	place := path.Join(SubmanifestDir(inner.path), "manifests")
	holder = convert.NewEntry(vet.UsableName(place), place, e.at)
	holder.ForeignName, holder.URL, holder.ImportedFrom = e.get("name"), inner.url, outer.holders
	holder.OnlyHoldsManifest, holder.Submodules.None = true, true
	holder.SetRevision(revision)

	inner.handedDown = inheritance{groups: e.groups(), implied: append(slices.Clip(outer.handedDown.implied), "submanifest::path:"+inner.path)}
	inner.defaultGroups = SplitGroups(e.get("default-groups"))
	inner.holders = append(slices.Clip(outer.holders), holder.Name)
	inner.files = append(slices.Clip(outer.files), repourl.Mask(inner.url)+"@"+holder.Target()+":"+path.Clean(manifestName(e)))
	return inner, holder, err
}

// checkRoom refuses a submanifest that would never end, or whose directory holds a project of the manifest around it.
func (r *reader) checkRoom(e *element, inner submanifest) error {
	if start := slices.Index(r.within.files, inner.files[len(inner.files)-1]); start >= 0 {
		return e.at.Errorf("the submanifests include one another in a loop: %s", strings.Join(inner.files[start:], " -> "))
	}
	if len(inner.files) > maxSubmanifestDepth {
		return e.at.Errorf("the submanifests nest deeper than the limit of %d levels", maxSubmanifestDepth)
	}
	for _, p := range r.projects {
		if strings.HasPrefix(p.Path+"/", inner.path+"/") {
			return e.at.Errorf("the path %s of this submanifest holds the project at %s", vet.Quote(inner.path), p.At)
		}
	}
	return r.budget.Spend(e.at, len(r.projects)+len(inner.handedDown.groups))
}
