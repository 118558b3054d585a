package workspace

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/text/spelling"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// Find returns the component that a word of the command line names. In order, that is a name in the
// root, a path from the current directory, a path from the root, a name in one subproject, or a
// package's name in any letter case.
func (s *Survey) Find(word string) (*Component, error) {
	w := s.Workspace
	fromCwd := relpath.Between(w.Dir, w.Absolute(word))
	fromRoot := relpath.Between(".", word)
	s.indexing.Do(func() {
		s.byFoldedName = lookup.All(s.Components, func(c *Component) string { return foldName(c.Name) })
	})
	candidates := slices.Concat(s.byFoldedName[foldName(word)], s.At(fromCwd), s.At(fromRoot))
	var holding *Component
	if word == "." {
		if holding = s.innermostAt(fromCwd); holding != nil {
			candidates = append(candidates, holding)
		}
	}
	candidates = lookup.Distinct(candidates, func(c *Component) *Component { return c })
	for _, names := range []func(*Component) bool{
		func(c *Component) bool { return c.Project == s.Root && c.Name == word },
		func(c *Component) bool { return c.Path == fromCwd },
		func(c *Component) bool { return c.Path == fromRoot },
		func(c *Component) bool { return c.Name == word },
		func(c *Component) bool {
			return c.Project == s.Root && c.Config.Resolved != "" && strings.EqualFold(c.Name, word)
		},
		// "." names the component that the user is in, however deep.
		func(c *Component) bool { return c == holding },
	} {
		var paths []string
		var found *Component
		for _, c := range candidates {
			if names(c) {
				found, paths = c, append(paths, w.FromCwd(c.Path))
			}
		}
		if len(paths) > 1 {
			return nil, refusal.New(fmt.Sprintf("several subprojects have a component %q", word), "give its path: "+refusal.List(paths))
		}
		if found != nil {
			return found, nil
		}
	}
	return nil, s.unknown(word)
}

// foldName gives the same for all names that strings.EqualFold takes for equal.
func foldName(name string) string { return strings.ToLower(strings.ToUpper(name)) }

func (s *Survey) unknown(word string) error {
	var words []string
	for _, c := range s.Components {
		words = append(words, c.Name, c.Path)
	}
	next := spelling.Suggest(word, words, "see them all: git scmproj list")
	return refusal.New(fmt.Sprintf("there is no component %q", word), next)
}

// FindAll is Find for several words. No component comes twice.
func (s *Survey) FindAll(words []string) ([]*Component, error) {
	var found []*Component
	for _, word := range words {
		c, err := s.Find(word)
		if err != nil {
			return nil, err
		}
		found = append(found, c)
	}
	return lookup.Distinct(found, func(c *Component) *Component { return c }), nil
}

// Select returns, in path order, the components that the words name and all of their subprojects'.
// With no words it returns every component.
func (s *Survey) Select(words []string) ([]*Component, error) {
	named, err := s.FindAll(words)
	if len(words) == 0 || err != nil {
		return s.Components, err
	}
	chosen := NewNamed(IDs(named))
	return slices.DeleteFunc(slices.Clone(s.Components), func(c *Component) bool { return !chosen.Covers(c.ID) }), nil
}

// innermostAt returns the innermost component at or above a path from the root, or nil.
func (s *Survey) innermostAt(path string) *Component {
	for _, c := range slices.Backward(s.Components) {
		if relpath.Within(path, c.Path) {
			return c
		}
	}
	return nil
}

// Identify returns the IDs of the components that the words name. With no words it reads nothing.
func (w *Workspace) Identify(ctx context.Context, selection Selection, words []string) ([]ID, error) {
	if len(words) == 0 {
		return nil, nil
	}
	survey, err := w.Load(ctx, selection)
	if err != nil {
		return nil, err
	}
	named, err := survey.FindAll(words)
	return IDs(named), err
}

// IDs returns the components' IDs.
func IDs(components []*Component) []ID {
	var ids []ID
	for _, c := range components {
		ids = append(ids, c.ID)
	}
	return ids
}
