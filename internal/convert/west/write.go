package west

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
	"github.com/scmproj/git-scmproj/meta"
)

type document struct {
	Manifest struct {
		GroupFilter []string  `yaml:"group-filter,omitempty,flow"`
		Projects    []project `yaml:"projects"`
		Self        self      `yaml:"self,omitempty"`
	} `yaml:"manifest"`
}

type self struct {
	Commands string `yaml:"west-commands,omitempty"`
}

type project struct {
	Name        string     `yaml:"name"`
	Description string     `yaml:"description,omitempty"`
	URL         string     `yaml:"url"`
	Revision    string     `yaml:"revision"`
	Path        string     `yaml:"path"`
	Groups      []string   `yaml:"groups,omitempty,flow"`
	CloneDepth  int        `yaml:"clone-depth,omitempty"`
	Submodules  submodules `yaml:"submodules,omitempty"`
	Commands    string     `yaml:"west-commands,omitempty"`
}

// submodules is written as true, as a list, or not at all.
type submodules meta.Submodules

func (s submodules) IsZero() bool { return s.None }

func (s submodules) MarshalYAML() (any, error) {
	if len(s.Only) == 0 {
		return true, nil
	}
	list := make([]map[string]string, len(s.Only))
	for i, path := range s.Only {
		list[i] = map[string]string{"path": path}
	}
	return list, nil
}

// Write returns a west.yml. Each entry must have a Target, since west would take none for "master".
func Write(manifest convert.Manifest) ([]byte, convert.Omissions, error) {
	entries, omissions := convert.Writable(manifest.Entries,
		convert.Subsets|convert.Optional|convert.Depth|convert.NoSubmodules|convert.SomeSubmodules|convert.Description|convert.Extensions)
	first := func(files []string, at meta.Position, component string) string {
		if len(files) > 1 {
			omissions.Add(at, component, "west-commands after the first: a manifest can name only one file for a repository")
		}
		return cmp.Or(files...)
	}
	var doc document
	doc.Manifest.Self.Commands = first(manifest.WestCommands, meta.Position{File: meta.ConfigPath}, "")
	disabled := disabledGroups(entries)
	for _, group := range slices.Sorted(maps.Keys(disabled)) {
		doc.Manifest.GroupFilter = append(doc.Manifest.GroupFilter, "-"+group)
	}
	taken := map[string]bool{"manifest": true}
	for _, entry := range entries {
		doc.Manifest.Projects = append(doc.Manifest.Projects, project{
			Name: freeName(legal(entry.Name), taken), Description: entry.Description, URL: entry.URL, Revision: entry.Target(),
			Path: entry.Path, Groups: groups(entry, disabled), CloneDepth: entry.Depth, Submodules: submodules(entry.Submodules),
			Commands: first(convert.WestCommands(entry.Variables, convert.WestCommandsKey), entry.At, entry.Name),
		})
	}
	data, err := yamlfile.Marshal(doc)
	return data, omissions, err
}

// disabledGroups returns the groups of the optional entries: west skips a project when all of its groups are disabled.
func disabledGroups(entries []convert.Entry) map[string]bool {
	disabled := map[string]bool{}
	for _, entry := range entries {
		if entry.Optional {
			for _, group := range groups(entry, nil) {
				disabled[group] = true
			}
		}
	}
	return disabled
}

// groups returns an entry's subsets, and one more group where that is needed for west to skip it or not to.
func groups(entry convert.Entry, disabled map[string]bool) []string {
	var names []string
	for _, subset := range entry.Subsets {
		names = append(names, cmp.Or(strings.TrimLeft(legal(subset), "+-"), "_"))
	}
	switch isEnabled := func(group string) bool { return !disabled[group] }; {
	case entry.Optional && len(names) == 0:
		return []string{"optional"}
	case !entry.Optional && len(names) > 0 && !slices.ContainsFunc(names, isEnabled):
		return append(names, freeName("always", maps.Clone(disabled)))
	}
	return names
}

// legal replaces the characters that west does not take in the name of a project or group.
func legal(name string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(`/\,: `, r) {
			return '-'
		}
		return r
	}, name)
}

func freeName(wanted string, taken map[string]bool) string {
	name := wanted
	for n := 2; taken[name]; n++ {
		name = wanted + "-" + strconv.Itoa(n)
	}
	taken[name] = true
	return name
}
