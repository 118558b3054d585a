package newt

import (
	"errors"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
	"github.com/scmproj/git-scmproj/meta"
)

const importKey = "$import"

// settings are the keys of a file and of those that it imports, merged as newt merges them.
type settings struct {
	yamlfile.Node
	warnings []meta.Problem

	read manifest.Importer
	seen map[string]bool
}

func importsNothing(string) (string, []byte, error) {
	return "", nil, errors.New("this file cannot bring in others here")
}

func readSettings(file string, data []byte, read manifest.Importer) (*settings, error) {
	s := &settings{Node: yamlfile.Node{Kind: yamlfile.Map, At: meta.Position{File: file, Line: 1}}, read: read, seen: map[string]bool{}}
	return s, s.add(file, data)
}

// add takes a file's imports first, so that its own keys win.
func (s *settings) add(file string, data []byte) error {
	s.seen[file] = true
	root, err := parseYAML(file, data)
	if err != nil {
		return err
	}
	for _, item := range items(root.Get(importKey)) {
		if err := s.addImport(item); err != nil {
			return err
		}
	}
	for _, lost := range root.Shadowed {
		s.warnings = append(s.warnings, meta.Problem{At: lost.At, Cause: vet.Quote(lost.Key) + " is given again below, and this one is ignored"})
	}
	for _, value := range root.Children {
		if !strings.HasPrefix(value.Key, "$") {
			err = errors.Join(err, s.merge(value))
		} else if value.Key != importKey {
			s.warnings = append(s.warnings, meta.Problem{At: value.At, Cause: vet.Quote(value.Key) + " is not a keyword that is known, and is ignored"})
		}
	}
	return err
}

func (s *settings) addImport(item yamlfile.Node) error {
	if item.Kind != yamlfile.Scalar {
		return item.Errorf("each item of %s must be the path of a file, not %s", importKey, item.Kind)
	}
	switch file, data, err := s.read(item.Text); {
	case err != nil:
		return item.Errorf("%s of %s: %v", importKey, vet.Quote(item.Text), err)
	case data == nil:
		return item.Errorf("%s of %s: there is no such file; its path starts at the project", importKey, vet.Quote(item.Text))
	case s.seen[file]:
		return nil
	default:
		return s.add(file, data)
	}
}

// merge joins two lists, and lets the later of two sets of keys win key by key.
func (s *settings) merge(later yamlfile.Node) error {
	at := indexOfKey(s.Children, later.Key)
	if at < 0 {
		s.Children = append(s.Children, later)
		return nil
	}
	earlier := s.Children[at]
	switch {
	case isEmpty(later):
		return nil
	case isEmpty(earlier):
	case earlier.Kind != later.Kind || later.Kind == yamlfile.Scalar:
		return &meta.Problem{At: later.At, Cause: vet.Quote(later.Key) + " is also given at " + earlier.At.String() + ", and newt cannot merge the two", Fix: "take one of them out"}
	default:
		kept := slices.DeleteFunc(slices.Clone(earlier.Children), func(child yamlfile.Node) bool { return later.Has(child.Key) })
		later.Children = append(kept, later.Children...)
	}
	s.Children[at] = later
	return nil
}

func indexOfKey(nodes []yamlfile.Node, key string) int {
	return slices.IndexFunc(nodes, func(n yamlfile.Node) bool { return n.Key == key })
}

func isEmpty(n yamlfile.Node) bool { return n.Text == "" && len(n.Children) == 0 }

// descriptors reads each repository.NAME that is wanted.
func (s *settings) descriptors(isWanted func(name string) bool) ([]manifest.Requirement, error) {
	var all []manifest.Requirement
	for _, descriptor := range s.Children {
		if name, ok := strings.CutPrefix(descriptor.Key, descriptorPrefix); ok && isWanted(name) {
			r, err := readDescriptor(name, descriptor, descriptor.Get("vers"))
			if err != nil {
				return nil, err
			}
			all = append(all, r)
		}
	}
	return all, nil
}

// SplitPath cuts one of newt's paths, PATH or @REPOSITORY/PATH. The project's own has no repository.
func SplitPath(name string) (repository, path string) {
	if rest, isInRepository := strings.CutPrefix(name, "@"); isInRepository {
		repository, name, _ = strings.Cut(rest, "/")
	}
	return repository, name
}
