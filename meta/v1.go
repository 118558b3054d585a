package meta

import (
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/inifile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// The reserved keys of format v1. Any other key is a user variable.
const (
	v1Name        = "NAME"
	v1Components  = "COMPONENTS"
	v1Path        = "RELPATH"
	v1URL         = "BRANCH_URL"
	v1Branches    = "BRANCHES"
	v1Revision    = "REVISION"
	v1VCS         = "VCS"
	v1Format      = "FORMAT"
	v1Description = "DESCRIPTION"
)

var v1Keys = []string{v1Name, v1Components, v1Path, v1URL, v1Branches, v1Revision, v1VCS, v1Format, v1Description}

// A scope holds the settings of one v1 section by key. An empty value is an absent one.
type scope map[string]Setting

// configV1 is a project.cfg in format v1.
type configV1 struct {
	project, defaults scope
	// names are those of the components in use, in order, and listedAt is the line that lists them.
	names      []string
	listedAt   Position
	components map[string]*componentV1
	alts       map[string]Setting
	subsets    []Setting
}

// componentV1 is a component's section, with the nested section of each branch.
type componentV1 struct {
	block
	branches []block
}

func (c *Config) readV1(index *inifile.File) error {
	blocks, err := readBlocks(c.file, index, func(key string) string { return key })
	if err != nil {
		return err
	}
	c.v1 = &configV1{components: map[string]*componentV1{}, alts: map[string]Setting{}}
	for _, b := range blocks {
		if err := c.readV1Section(b); err != nil {
			return err
		}
	}
	if err := c.readV1Branches(index); err != nil {
		return err
	}
	return c.v1.readNames()
}

func (c *Config) readV1Section(b block) error {
	switch b.Kind {
	case kindProject:
		c.warnOfV1Typos(b)
		return c.readV1Project(b)
	case kindDefaults:
		c.warnOfV1Typos(b)
		c.v1.defaults = newScope(b)
	case kindComponent:
		c.warnOfV1Typos(b)
		c.v1.components[b.Name] = &componentV1{block: b}
		c.v1.names = append(c.v1.names, b.Name)
	case kindAlts:
		for i := range b.entries {
			c.v1.alts[b.entries[i].Key] = b.setting(i)
			c.shared.Alts = append(c.shared.Alts, b.entries[i].Key)
		}
	case kindSubsets:
		for i := range b.entries {
			c.v1.subsets = append(c.v1.subsets, b.setting(i))
		}
	default:
		return c.readOther(b, []string{kindComponent, kindProject, kindDefaults, kindAlts, kindSubsets, kindRegistry})
	}
	return nil
}

func (c *Config) readV1Project(b block) error {
	project := newScope(b)
	c.shared.Name, c.shared.Description = project[v1Name].Value, project[v1Description].Value
	delete(project, v1Description)
	for _, key := range []string{keyFormat, v1Format} {
		if _, err := strconv.Atoi(project[key].Value); err == nil {
			delete(project, key) // the format of this file, not of a Bazaar repository
		}
	}
	for _, key := range []string{keyMergePolicy, keySnapshotStyle, keyOnConflict, keyDepsDir} {
		if err := c.shared.set(project[key]); err != nil {
			return err
		}
		delete(project, key)
	}
	c.v1.project, c.shared.Variables = project, map[string]string{}
	for key, s := range project {
		if !slices.Contains(v1Keys, key) {
			c.shared.Variables[key] = s.Value
		}
	}
	return nil
}

func (c *Config) readV1Branches(index *inifile.File) error {
	var owner *componentV1
	lines := map[Section]int{}
	for _, section := range index.Sections {
		b := newBlock(c.file, section)
		if section.Depth == 1 {
			if owner = nil; b.Kind == kindComponent {
				owner = c.v1.components[b.Name]
			}
			continue
		}
		if owner == nil {
			return problemf(b.at, `move it below a [component "name"]`, "the branch section %s is not inside a component", section.Title())
		}
		b.Section = Section{owner.Name, section.Kind}
		if first, twice := lines[b.Section]; twice {
			return problemf(b.at, "join the two sections", "%s is given twice: here and on line %d", section.Title(), first)
		}
		lines[b.Section] = b.at.Line
		c.warnOfV1Typos(b)
		owner.branches = append(owner.branches, b)
	}
	return nil
}

// readNames replaces the names of all the sections by those that COMPONENTS lists, if it lists any.
func (v *configV1) readNames() error {
	list := v.project[v1Components]
	names, err := v.readComponentList(list)
	if len(names) == 0 {
		return err
	}
	v.listedAt = list.At
	if len(names) > MaxComponents {
		return tooManyComponents(list.At)
	}
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		if err := vet.Name(name); err != nil {
			return problemAt(list.At, err)
		}
		if seen[name] {
			return problemf(list.At, "delete one of the two", "COMPONENTS lists %s twice", vet.Quote(name))
		}
		seen[name] = true
	}
	v.names = names
	return nil
}

func (v *configV1) readComponentList(list Setting) ([]string, error) {
	if v.components[list.Value] != nil {
		return []string{list.Value}, nil // one name with spaces, whose quotes were dropped
	}
	return readList(list, "name")
}

// warnOfV1Typos leaves lower-case keys to the user, but for those that would be taken to pick a tree.
func (c *Config) warnOfV1Typos(b block) {
	for i := range b.entries {
		s := b.setting(i)
		upper := strings.ToUpper(s.Key)
		if !slices.Contains(v1Keys, s.Key) && (s.Key == upper || slices.Contains([]string{v1Path, v1URL, v1Branches, v1Revision}, upper)) {
			warnOfNearMiss(s, v1Keys, c.warnings())
		}
	}
}

func newScope(b block) scope {
	settings := make(scope, len(b.entries))
	for i := range b.entries {
		if s := b.setting(i); s.Value != "" {
			settings[s.Key] = s
		}
	}
	return settings
}

// overrideScope reads a component's section in local as if it were in format v1.
func overrideScope(b block) scope {
	settings := scope{}
	for _, s := range newScope(b) {
		switch key := canonicalKey(s.Key); {
		case key == keyPath:
			settings[v1Path] = s
		case key == keyBranch:
			settings[v1Branches] = s
		case !slices.Contains(componentKeys, key):
			settings[s.Key] = s
		}
	}
	return settings
}
