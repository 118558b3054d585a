package inifile

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// NewSection returns an empty section that is not yet in the file.
func (f *File) NewSection(kind, name string) *Section {
	section := &Section{Kind: kind, Name: name, Depth: 1}
	section.Header = section.Title() + f.Newline
	return section
}

// Append puts section at the end of the file, after a blank line.
func (f *File) Append(section *Section) {
	if len(f.Sections) > 0 {
		f.Sections[len(f.Sections)-1].endLine(f.Newline)
	}
	lead := textfile.EndLine(f.Tail, f.Newline)
	if (lead != "" || len(f.Sections) > 0) && !endsWithBlankLine(lead) {
		lead += f.Newline
	}
	section.Lead, f.Tail = lead, ""
	f.Sections = append(f.Sections, section)
}

// Remove takes out a section with its nested sections and one blank line. The comments above it stay.
func (f *File) Remove(section *Section) {
	start := slices.Index(f.Sections, section)
	end := start + 1 + len(f.Nested(section))
	following := &f.Tail
	if end < len(f.Sections) {
		following = &f.Sections[end].Lead
	}
	switch lead := section.Lead; {
	case endsWithBlankLine(lead) && (*following == "" && end == len(f.Sections) || strings.HasPrefix(*following, f.Newline)):
		*following = lead[:lastLineStart(lead)] + *following
	case lead == "" && start == 0:
		*following = strings.TrimPrefix(*following, f.Newline)
	default:
		*following = lead + *following
	}
	f.Sections = slices.Delete(f.Sections, start, end)
}

// Nested returns the sections nested in section.
func (f *File) Nested(section *Section) []*Section {
	start := slices.Index(f.Sections, section) + 1
	end := start
	for end < len(f.Sections) && f.Sections[end].Depth > section.Depth {
		end++
	}
	return f.Sections[start:end]
}

// SetValue changes the value of the i-th setting of section, and keeps its spacing and comment.
func (f *File) SetValue(section *Section, i int, value string) error {
	old := section.Entries[i]
	if old.Value == value {
		return nil
	}
	before, after := old.Text[:old.valueStart], old.Text[old.valueEnd:]
	if old.valueStart == old.valueEnd && strings.HasSuffix(before, " =") {
		before += " "
	}
	if after != "" && isBlank(after) {
		after = " " + after
	}
	entry, err := f.encode(value, before, after)
	if err != nil {
		return err
	}
	entry.Lead, entry.Line = old.Lead, old.Line
	section.Entries[i] = entry
	return nil
}

// IsKey reports whether a new setting can have this key.
func IsKey(key string) bool {
	return key != "" && utf8.ValidString(key) && !strings.ContainsFunc(key, func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || strings.ContainsRune(`=:#;[]"'<>|`, r)
	})
}

// Add writes a setting at the end of section, indented like the setting before it.
func (f *File) Add(section *Section, key, value string) error {
	if !IsKey(key) {
		return fmt.Errorf("%s cannot be the name of a setting", vet.Quote(key))
	}
	before := f.indentation(section) + key + " ="
	if value != "" {
		before += " "
	}
	entry, err := f.encode(value, before, f.Newline)
	if err != nil {
		return err
	}
	section.endLine(f.Newline)
	section.Entries = append(section.Entries, entry)
	return nil
}

// Delete takes out the i-th setting of section. The comments above it stay.
func (f *File) Delete(section *Section, i int) {
	lead := section.Entries[i].Lead
	section.Entries = slices.Delete(section.Entries, i, i+1)
	if i < len(section.Entries) {
		section.Entries[i].Lead = lead + section.Entries[i].Lead
	} else if next := slices.Index(f.Sections, section) + 1; next < len(f.Sections) {
		f.Sections[next].Lead = lead + f.Sections[next].Lead
	} else {
		f.Tail = lead + f.Tail
	}
}

// endLine gives the last line of the section a line end, if the file stopped without one.
func (s *Section) endLine(newline string) {
	if n := len(s.Entries); n > 0 {
		s.Entries[n-1].Text = textfile.EndLine(s.Entries[n-1].Text, newline)
	} else {
		s.Header = textfile.EndLine(s.Header, newline)
	}
}

func (f *File) indentation(section *Section) string {
	if len(section.Entries) == 0 && len(f.Sections) > 0 && f.Sections[len(f.Sections)-1].Depth == section.Depth {
		section = f.Sections[len(f.Sections)-1]
	}
	text := section.Header
	if n := len(section.Entries); n > 0 {
		text = section.Entries[n-1].Text
	}
	return text[:len(text)-len(strings.TrimLeft(text, " \t"))]
}

func lastLineStart(lines string) int {
	return strings.LastIndexByte(lines[:len(lines)-1], lines[len(lines)-1]) + 1
}

func endsWithBlankLine(lines string) bool {
	return lines != "" && strings.TrimSpace(lines[lastLineStart(lines):]) == ""
}
