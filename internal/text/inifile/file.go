package inifile

import (
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/textfile"
)

// A Dialect says where a comment may begin after an unquoted value.
type Dialect int

const (
	// INI begins one at a '#' or ';' that follows white space.
	INI Dialect = iota
	// ConfigObj begins one at any '#'.
	ConfigObj
)

// A File is the whole text: BOM, then each section, then Tail.
type File struct {
	Dialect  Dialect
	BOM      string
	Sections []*Section
	// Tail holds the comments and blank lines after the last setting.
	Tail string
	// Newline is the line end that new lines get.
	Newline string
}

// A Section is a header such as [kind "name"] with its settings.
type Section struct {
	// Lead holds the comments and blank lines above the header.
	Lead string
	// Header is the header's whole line.
	Header string
	// Kind is the first word. In a nested section it is all that stands between the brackets.
	Kind, Name string
	// Depth is the number of opening brackets.
	Depth int
	// Line is 0 in a section that an edit added.
	Line    int
	Entries []Entry
}

// An Entry is one setting.
type Entry struct {
	// Lead holds the comments and blank lines above the setting.
	Lead string
	// Text is the setting's whole line, or lines.
	Text string
	// Value is without quotes and comment.
	Key, Value string
	// Line is 0 in an entry that an edit added.
	Line int

	valueStart, valueEnd int32 // in Text, quotes included
}

// written returns the value as it stands in the file, with its quotes.
func (e *Entry) written() string { return e.Text[e.valueStart:e.valueEnd] }

// Bytes returns the text of the file, which is never nil.
func (f *File) Bytes() []byte {
	data := append([]byte{}, f.BOM...)
	for _, section := range f.Sections {
		data = append(append(data, section.Lead...), section.Header...)
		for i := range section.Entries {
			data = append(append(data, section.Entries[i].Lead...), section.Entries[i].Text...)
		}
	}
	return append(data, f.Tail...)
}

// Title returns the header without spacing or comment, for messages.
func (s *Section) Title() string {
	title := s.Kind
	if s.Name != "" {
		title += ` "` + s.Name + `"`
	}
	return strings.Repeat("[", s.Depth) + title + strings.Repeat("]", s.Depth)
}

// Comments returns those above the section and in it, without the space around them. One that
// follows a setting on its line is given that setting's key.
func (s *Section) Comments() []string {
	var comments []string
	add := func(lines, label string) {
		for _, line := range textfile.Lines(lines) {
			if comment := strings.TrimSpace(line); comment != "" && label != "" {
				comments = append(comments, "# "+label+": "+strings.TrimLeft(comment, "#; "))
			} else if comment != "" {
				comments = append(comments, comment)
			}
		}
	}
	add(s.Lead, "")
	_, afterHeader, _ := strings.Cut(s.Header, strings.Repeat("]", s.Depth))
	add(afterHeader, s.Title())
	for _, entry := range s.Entries {
		add(entry.Lead, "")
		add(entry.Text[entry.valueEnd:], entry.Key)
	}
	return comments
}
