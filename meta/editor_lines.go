package meta

import (
	"slices"
	"strings"
	"unicode"

	"github.com/scmproj/git-scmproj/internal/text/inifile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// at returns the position of a section's header, or else of the file.
func (e *Editor) at(s Section) Position {
	if section := e.sections[s]; section != nil {
		return Position{e.file, section.Line}
	}
	return Position{File: e.file}
}

// sameKey gives the spelling under which this file's keys are compared.
func (e *Editor) sameKey(key string) string {
	switch {
	case e.isLocal:
		return canonicalKey(key)
	case e.isV1():
		return key
	}
	return strings.ToLower(key)
}

// find returns the index of the first setting at or after from that has the key, or -1.
func (e *Editor) find(section *inifile.Section, key string, from int) int {
	key = e.sameKey(key)
	for i := from; i < len(section.Entries); i++ {
		if e.sameKey(section.Entries[i].Key) == key {
			return i
		}
	}
	return -1
}

func (e *Editor) deleteFrom(section *inifile.Section, key string, from int) {
	for i := e.find(section, key, from); i >= 0; i = e.find(section, key, i) {
		e.index.Delete(section, i)
	}
}

// write gives key, spelt as in the file, one line for each value.
func (e *Editor) write(s Section, key string, values []string) error {
	if section := e.sections[s]; section != nil {
		return e.writeIn(section, key, values)
	}
	settings := make([]Setting, len(values))
	for i, value := range values {
		settings[i] = Setting{Key: key, Value: value}
	}
	if len(settings) == 0 {
		return nil
	}
	return e.addSection(s, settings)
}

func (e *Editor) writeIn(section *inifile.Section, key string, values []string) error {
	draft := *section
	draft.Entries = slices.Clone(section.Entries)
	next := 0
	for _, value := range values {
		var err error
		if i := e.find(&draft, key, next); i >= 0 {
			next, err = i+1, e.index.SetValue(&draft, i, value)
		} else {
			next, err = len(draft.Entries)+1, e.index.Add(&draft, key, value)
		}
		if err != nil {
			return err
		}
	}
	*section = draft
	e.deleteFrom(section, key, next)
	return nil
}

func (e *Editor) addSection(s Section, settings []Setting) error {
	if s.Kind == "" || strings.ContainsFunc(s.Kind, func(r rune) bool { return !unicode.IsLower(r) && r != '-' }) {
		return problemf(e.at(s), "", "%s cannot be the kind of a section", vet.Quote(s.Kind))
	}
	if err := (block{Section: s, at: e.at(s)}).checkName(); err != nil {
		return err
	}
	if s.Name != "" {
		if err := vet.Name(s.Name); err != nil {
			return problemAt(e.at(s), err)
		}
	}
	kind := s.Kind
	if e.isV1() && s.Name == "" {
		kind = strings.ToUpper(kind)
	}
	section := e.index.NewSection(kind, s.Name)
	for _, setting := range settings {
		if err := e.index.Add(section, setting.Key, setting.Value); err != nil {
			return problemAt(e.at(s), err)
		}
	}
	e.index.Append(section)
	e.sections[s] = section
	return nil
}

// atomically takes back an edit of several steps if one of them fails.
func (e *Editor) atomically(edit func() error) error {
	before := e.Bytes()
	err := edit()
	if err != nil {
		if loadErr := e.load(before); loadErr != nil {
			return loadErr
		}
	}
	return problemAt(Position{File: e.file}, err)
}
