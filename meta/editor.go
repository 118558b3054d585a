package meta

import (
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/inifile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// An Editor changes a project.cfg or a local file and keeps every other byte: comments, order,
// spacing and line ends. Its keys are those of format v2, whatever the file's format. An edit that
// returns an error has changed nothing.
type Editor struct {
	file     string
	isLocal  bool
	index    *inifile.File
	sections map[Section]*inifile.Section
}

// Edit opens data, which may be empty, for editing. It is taken for a local file if file has that
// name. Errors, those of the edits too, are of type *Problem.
func Edit(file string, data []byte) (*Editor, error) {
	e := &Editor{file: file, isLocal: filepath.Base(file) == "local"}
	if err := e.load(data); err != nil {
		return nil, err
	}
	return e, nil
}

func (e *Editor) load(data []byte) (err error) {
	if e.isLocal {
		e.index, err = inifile.Parse(e.file, data, inifile.INI)
	} else {
		e.index, err = indexConfig(e.file, data)
	}
	if err == nil {
		_, err = readBlocks(e.file, e.index, e.sameKey)
	}
	if err != nil {
		return problemAt(Position{File: e.file}, err)
	}
	e.sections = make(map[Section]*inifile.Section, len(e.index.Sections))
	for _, section := range e.index.Sections {
		if section.Depth == 1 {
			e.sections[sectionOf(section)] = section
		}
	}
	return nil
}

// Bytes returns the file as edited.
func (e *Editor) Bytes() []byte { return e.index.Bytes() }

// Sections lists the sections in the order of the file. Their kinds are in lower case.
func (e *Editor) Sections() []Section {
	sections := make([]Section, 0, len(e.sections))
	for _, section := range e.index.Sections {
		if section.Depth == 1 {
			sections = append(sections, sectionOf(section))
		}
	}
	return sections
}

// Settings lists the lines of a section, with their keys as they are written.
func (e *Editor) Settings(s Section) []Setting {
	section := e.sections[s]
	if section == nil {
		return nil
	}
	b := newBlock(e.file, section)
	settings := make([]Setting, len(b.entries))
	for i := range settings {
		settings[i] = b.setting(i)
	}
	return settings
}

// Get returns the value that the section itself gives key, or "".
func (e *Editor) Get(s Section, key string) string {
	if section := e.sections[s]; section != nil {
		if i := e.find(section, e.spell(s, key), 0); i >= 0 {
			return section.Entries[i].Value
		}
	}
	return ""
}

// Set gives key one value, adding the line and the section if need be. The value is quoted so that
// it reads back the same, or refused; so is one that the key cannot have.
func (e *Editor) Set(s Section, key, value string) error { return e.SetAll(s, key, []string{value}) }

// SetAll is Set for a key that may repeat, such as link: the section gets one line for each value.
func (e *Editor) SetAll(s Section, key string, values []string) error {
	if len(values) > 1 && !repeats(e.sameKey(key)) {
		return problemf(e.at(s), "", "%s cannot be given twice", vet.Quote(key))
	}
	for _, value := range values {
		if err := e.checkSetting(s, key, value); err != nil {
			return err
		}
	}
	if e.isV1() && s.Kind == kindComponent {
		return e.atomically(func() error { return e.setV1(s.Name, key, strings.Join(values, "")) })
	}
	return problemAt(e.at(s), e.write(s, e.spell(s, key), values))
}

// Unset takes out the lines that give key in the section, if any.
func (e *Editor) Unset(s Section, key string) {
	if e.isV1() && s.Kind == kindComponent && key == keySubsets {
		e.dropFromLists(Section{Kind: kindSubsets}, func(item string) bool { return item == s.Name })
	} else if section := e.sections[s]; section != nil {
		e.deleteFrom(section, e.spell(s, key), 0)
	}
}

// Remove takes out a section, if it is there. The comments above its header stay.
func (e *Editor) Remove(s Section) {
	if section := e.sections[s]; section != nil {
		e.index.Remove(section)
		delete(e.sections, s)
	}
}

// AddComponent writes a section with each setting of c that has not its default value.
func (e *Editor) AddComponent(c Component) error {
	s := Section{kindComponent, c.Name}
	if err := vet.Name(c.Name); err != nil {
		return problemAt(e.at(s), err)
	}
	if e.hasComponent(c.Name) {
		return problemf(e.at(s), "choose another name", "there is a component %s already", vet.Quote(c.Name))
	}
	settings := c.settings()
	for _, key := range slices.Sorted(maps.Keys(c.Variables)) {
		if slices.Contains(componentKeys, canonicalKey(key)) {
			return problemf(e.at(s), "rename the variable", "%s is a key, and cannot be a variable", vet.Quote(key))
		}
		settings = append(settings, Setting{Key: key, Value: c.Variables[key]})
	}
	for _, setting := range settings {
		if err := e.checkSetting(s, setting.Key, setting.Value); err != nil {
			return err
		}
	}
	if e.isV1() {
		return e.addV1(c, settings)
	}
	return e.addSection(s, settings)
}

// RemoveComponent takes out the component's section, and in format v1 each mention of its name.
func (e *Editor) RemoveComponent(name string) error {
	s := Section{kindComponent, name}
	if !e.hasComponent(name) {
		return problemf(e.at(s), "", "there is no component %s", vet.Quote(name))
	}
	if e.isV1() {
		if err := e.unlistV1(name); err != nil {
			return err
		}
	}
	e.Remove(s)
	return nil
}

func (e *Editor) hasComponent(name string) bool {
	return e.sections[Section{kindComponent, name}] != nil || slices.Contains(e.listedV1(), name)
}

// checkSetting refuses what the parser would refuse.
func (e *Editor) checkSetting(s Section, key, value string) error {
	setting := Setting{strings.ToLower(key), value, e.at(s)}
	switch {
	case s.Kind == kindProject:
		return new(Project).set(setting)
	case s.Kind == kindRegistry && setting.Key == keyURL:
		return problemAt(setting.At, vet.URL(value))
	case s.Kind != kindComponent:
		return nil
	case !e.isLocal && (canonicalKey(key) != setting.Key || key == v1Components || setting.Key == keySkip):
		return problemf(setting.At, "", "%s is not a key of a component in format v2", vet.Quote(key))
	}
	setting.Key = canonicalKey(key)
	if err := new(Component).set(setting); !errors.Is(err, errUserVariable) {
		return err
	}
	return nil
}
