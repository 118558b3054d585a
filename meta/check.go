package meta

import (
	"fmt"
	"path"
	"runtime"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// CheckName returns an error unless name can be a component's: any text without control characters,
// '=', '"', '[', ']', outer spaces or a leading '-'.
func CheckName(name string) error { return vet.Name(name) }

// CleanPath returns the clean form, with slashes, of a path below a project. It refuses one that is
// absolute, leaves the project, is the project itself, lies in .bzrmeta, or has a part that some
// file system reads as .git or .bzr.
func CleanPath(path string) (string, error) {
	clean, err := vet.Path(path)
	if err != nil {
		return "", err
	}
	if clean == "." {
		return "", fmt.Errorf("the path %s is the project's own directory", vet.Quote(path))
	}
	if err := vet.Argument("path", clean); err != nil {
		return "", err
	}
	return clean, nil
}

// CheckComponents makes the checks of Config.Project on components from elsewhere, such as another
// tool's manifest. The error is a *Problem at the position that the component gives.
func CheckComponents(components []Component) error {
	checked := make([]Component, len(components))
	for i, c := range components {
		if err := vet.Name(c.Name); err != nil {
			return problemAt(c.At, err)
		}
		checked[i] = Component{Name: c.Name, At: c.At}
		for _, s := range c.settings() {
			if err := checked[i].set(s); err != nil {
				return err
			}
		}
		if err := checked[i].complete(); err != nil {
			return err
		}
	}
	return checkPlaces(checked)
}

// complete gives the component its default path, and refuses it if it has nowhere to come from.
func (c *Component) complete() error {
	if c.URL == "" && c.Version == "" {
		return problemf(c.At, "add a line: url = ...", "the component %s has no url", vet.Quote(c.Name))
	}
	if c.Path != "" {
		return nil
	}
	path, err := CleanPath(c.Name)
	if err != nil {
		return problemf(c.At, "a component's path is its name, unless you add a line: path = ...", "%v", err)
	}
	c.Path, c.PathAt = path, c.At
	return nil
}

// A place is a path that the project fills: with a component, or with a link or a copy.
type place struct {
	path   string
	at     Position
	mapped bool
}

// foldsPaths is set where a link BUILD stands in the way of build/make. Android has both, and works
// on Linux alone.
const foldsPaths = runtime.GOOS == "darwin" || runtime.GOOS == "windows"

// checkPlaces refuses two things at one path, and anything below a link or a copy.
func checkPlaces(components []Component) error {
	places := make([]place, 0, len(components))
	var matches []place
	for i := range components {
		c := &components[i]
		places = append(places, place{c.Path, c.PathAt, false})
		for n, mapping := range slices.Concat(c.Links, c.Copies) {
			if n < len(c.Links) && mapping.HasWildcard() {
				// Only a checkout knows the names of its links, and others may share their directory.
				matches = append(matches, place{mapping.Dest + "/" + path.Base(mapping.Source), mapping.At, true})
			} else {
				places = append(places, place{mapping.Dest, mapping.At, true})
			}
		}
	}
	taken := make(map[string]*place, len(places))
	for i := range places {
		p := &places[i]
		folded := vet.Fold(p.path)
		if first := taken[folded]; first != nil {
			return p.clash(first)
		}
		taken[folded] = p
	}
	if len(places) == len(components) {
		return nil
	}
	for _, p := range append(places, matches...) {
		folded := vet.Fold(p.path)
		for end := strings.LastIndexByte(folded, '/'); end > 0; end = strings.LastIndexByte(folded[:end], '/') {
			if outer := taken[folded[:end]]; outer != nil && outer.mapped && (foldsPaths || strings.HasPrefix(p.path, outer.path+"/")) {
				return problemf(p.at, "choose another path", "the path %s passes through the link or copy at %s", vet.Quote(p.path), outer.at)
			}
		}
	}
	return nil
}

func (p *place) clash(first *place) error {
	const fix = "give one of the two another path"
	if p.path == first.path {
		return problemf(p.at, fix, "the path %s is already taken at %s", vet.Quote(p.path), first.at)
	}
	return problemf(p.at, fix, "the path %s differs from %s at %s only in letter case or Unicode form, and some file systems take them for one",
		vet.Quote(p.path), vet.Quote(first.path), first.at)
}
