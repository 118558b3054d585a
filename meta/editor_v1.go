package meta

import (
	"cmp"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/inifile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

const adviseMigration = "rewrite the project in format v2 first: git scmproj migrate"

func (e *Editor) isV1() bool { return e.index.Dialect == inifile.ConfigObj }

// spell returns the file's spelling of a v2 key.
func (e *Editor) spell(s Section, key string) string {
	if !e.isV1() || s.Kind != kindComponent && s.Kind != kindProject {
		return key
	}
	for _, reserved := range v1Keys {
		if canonicalKey(reserved) == key && (key != keyName || s.Kind == kindProject) {
			return reserved
		}
	}
	return key
}

// checkV1 refuses a setting of a component that format v1 cannot hold.
func (e *Editor) checkV1(s Section, key, value string) error {
	spelt := e.spell(s, key)
	if spelt == key && key != keySubsets && slices.Contains(componentKeys, strings.ToLower(key)) {
		return problemf(e.at(s), adviseMigration, "format v1 has no %s", key)
	}
	if _, name, _ := cutTemplate(value); name != "" && (spelt == v1Path || spelt == v1URL) {
		return problemf(e.at(s), adviseMigration, "format v1 would read {%s} in %s as a template", name, vet.Quote(value))
	}
	return nil
}

// setV1 changes one setting of a component, and keeps the path and URL that its templates gave.
func (e *Editor) setV1(name, key, value string) error {
	s := Section{kindComponent, name}
	if err := e.checkV1(s, key, value); err != nil {
		return err
	}
	if key == keySubsets {
		return e.setSubsetsV1(name, inifile.SplitList(value))
	}
	before, known := e.loadedV1(name)
	if key == keyBranch && value != "" {
		others := slices.DeleteFunc(inifile.SplitList(e.Get(s, keyBranch)), func(b string) bool { return b == value })
		value = inifile.JoinList(slices.Insert(others, 0, value))
	}
	if err := e.writeV1(s, before.Branch, key, value); err != nil {
		return err
	}
	after, stillKnown := e.loadedV1(name)
	if known && stillKnown && key == keyPath && after.URL != before.URL {
		return e.setV1(name, keyURL, before.URL)
	}
	return nil
}

// writeV1 writes into the section of the branch in use when that is where the key is given.
func (e *Editor) writeV1(s Section, branch, key, value string) error {
	key = e.spell(s, key)
	if section := e.sections[s]; section != nil && key != v1Branches {
		for _, nested := range e.index.Nested(section) {
			if nested.Kind == branch && e.find(nested, key, 0) >= 0 {
				return e.writeIn(nested, key, []string{value})
			}
		}
	}
	return e.write(s, key, []string{value})
}

// loadedV1 returns the component as the file now gives it, if it does.
func (e *Editor) loadedV1(name string) (Component, bool) {
	config, err := newConfig(e.file, e.index)
	if err != nil {
		return Component{}, false
	}
	c, err := new(loader).componentV1(config.v1, name, Setting{}, nil)
	return c, err == nil
}

func (e *Editor) addV1(c Component, settings []Setting) error {
	s := Section{kindComponent, c.Name}
	if e.inheritedV1(v1Revision) != "" && c.Revision == "" {
		return problemf(e.at(s), adviseMigration, "in format v1, %s would inherit the default REVISION", vet.Quote(c.Name))
	}
	if c.Path == "" {
		settings = slices.Insert(settings, 0, Setting{Key: keyPath, Value: c.Name})
	}
	if vcs := guessVCS(c.URL); c.VCS == "" && !strings.EqualFold(cmp.Or(e.inheritedV1(v1VCS), string(Bazaar)), string(vcs)) {
		settings = append(settings, Setting{Key: keyVCS, Value: string(vcs)})
	}
	var lines []Setting
	for _, setting := range settings {
		if err := e.checkV1(s, setting.Key, setting.Value); err != nil {
			return err
		}
		if setting.Key == keyBranch {
			setting.Value = inifile.JoinList([]string{setting.Value})
		}
		if setting.Key != keySubsets {
			lines = append(lines, Setting{Key: e.spell(s, setting.Key), Value: setting.Value})
		}
	}
	return e.atomically(func() error {
		if listed := e.listedV1(); len(listed) > 0 {
			if err := e.appendToList(Section{Kind: kindProject}, v1Components, c.Name); err != nil {
				return err
			}
		}
		return cmp.Or(e.addSection(s, lines), e.setSubsetsV1(c.Name, c.Subsets))
	})
}

// guessVCS is format v2's default as far as the URL shows it. Format v1's is Bazaar.
func guessVCS(url string) VCS {
	if strings.HasPrefix(url, "lp:") || strings.HasPrefix(url, "bzr://") || strings.HasPrefix(url, "bzr+") {
		return Bazaar
	}
	return Git
}

func (e *Editor) inheritedV1(key string) string {
	return cmp.Or(e.Get(Section{Kind: kindDefaults}, key), e.Get(Section{Kind: kindProject}, key))
}

// listedV1 returns the names in COMPONENTS.
func (e *Editor) listedV1() []string {
	if !e.isV1() {
		return nil
	}
	return e.splitNames(e.Get(Section{Kind: kindProject}, v1Components))
}

func (e *Editor) splitNames(list string) []string {
	if e.sections[Section{kindComponent, list}] != nil {
		return []string{list}
	}
	return inifile.SplitList(list)
}

func (e *Editor) unlistV1(name string) error {
	project, listed := Section{Kind: kindProject}, e.listedV1()
	if slices.Equal(listed, []string{name}) && slices.ContainsFunc(e.Sections(), func(s Section) bool { return s.Kind == kindComponent && s.Name != name }) {
		return problemf(e.at(project), adviseMigration, "without %s COMPONENTS would be empty, which in format v1 brings in every other section", vet.Quote(name))
	}
	isName := func(item string) bool { return item == name }
	if section := e.sections[project]; slices.Contains(listed, name) {
		e.dropFromList(section, e.find(section, v1Components, 0), isName)
	}
	e.dropFromLists(Section{Kind: kindSubsets}, isName)
	e.dropFromLists(Section{Kind: kindAlts}, func(item string) bool { return item[:max(0, strings.LastIndexByte(item, ':'))] == name })
	return nil
}

func (e *Editor) setSubsetsV1(name string, subsets []string) error {
	s := Section{Kind: kindSubsets}
	for i, subset := range e.Settings(s) {
		if !slices.Contains(subsets, subset.Key) {
			e.dropFromList(e.sections[s], i, func(item string) bool { return item == name })
		}
	}
	for _, subset := range subsets {
		if err := e.appendToList(s, subset, name); err != nil {
			return err
		}
	}
	return nil
}

func (e *Editor) appendToList(s Section, key, item string) error {
	list := e.Get(s, key)
	items := e.splitNames(list)
	if slices.Contains(items, item) {
		return nil
	}
	return e.write(s, key, []string{joinLike(list, append(items, item))})
}

func (e *Editor) dropFromLists(s Section, drop func(item string) bool) {
	if section := e.sections[s]; section != nil {
		for i := range section.Entries {
			e.dropFromList(section, i, drop)
		}
	}
}

func (e *Editor) dropFromList(section *inifile.Section, i int, drop func(item string) bool) {
	list := section.Entries[i].Value
	if items := e.splitNames(list); slices.ContainsFunc(items, drop) {
		// What is left of a list that was read can be written.
		_ = e.index.SetValue(section, i, joinLike(list, slices.DeleteFunc(items, drop)))
	}
}

// joinLike joins items with commas if the old list has them.
func joinLike(old string, items []string) string {
	if !strings.Contains(old, ",") || len(items) < 2 {
		return inifile.JoinList(items)
	}
	words := make([]string, len(items))
	for i := range items {
		words[i] = strings.TrimSuffix(inifile.JoinList(items[i:i+1]), ",")
	}
	return strings.Join(words, ", ")
}
