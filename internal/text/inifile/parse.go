package inifile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// These bound the time and the memory that a file of the largest size can take.
const (
	maxSections        = 200_000
	maxEntries         = 600_000
	maxEntriesTogether = 50_000
)

// A parser walks the lines of text. Offsets count bytes from its start.
type parser struct {
	file    *File
	text    string
	taken   int // the end of the last header or setting, which may be past the current line
	entries int
}

// Parse indexes data. name is only used in errors, which are of type *textfile.Error.
// With an error comes as much of the file as could be read.
func Parse(name string, data []byte, dialect Dialect) (*File, error) {
	text, err := textfile.Decode(name, data)
	if err != nil {
		return &File{}, err
	}
	p := parser{file: &File{Dialect: dialect, Newline: textfile.Newline(text)}, text: text}
	if bytes.HasPrefix(data, []byte(textfile.BOM)) {
		p.file.BOM = textfile.BOM
	}
	err = p.readLines(name)
	if line, err := p.file.decodeValues(); err != nil {
		return p.file, &textfile.Error{File: name, Line: line, Cause: err.Error()}
	}
	return p.file, err
}

func (p *parser) readLines(name string) error {
	start := 0
	for number, line := range textfile.Lines(p.text) {
		if textfile.IsConflictMarker(line) {
			return &textfile.Error{
				File: name, Line: number, Cause: "the file has an unresolved merge conflict",
				Fix: "keep the lines that you want, delete the <<<<<<<, ======= and >>>>>>> lines, and mark the file as resolved",
			}
		}
		if start >= p.taken {
			if err := p.readLine(number, start, line); err != nil {
				return &textfile.Error{File: name, Line: number, Cause: err.Error(), Fix: fixOf(err)}
			}
		}
		start += len(line)
	}
	p.file.Tail = p.text[p.taken:]
	return nil
}

func (p *parser) readLine(number, start int, line string) error {
	content := strings.TrimSpace(line)
	switch {
	case isBlank(content):
		return nil
	case content[0] == '[':
		return p.readHeader(number, start, line)
	}
	return p.readEntry(number, start, line)
}

func (p *parser) readHeader(number, start int, line string) error {
	if len(p.file.Sections) == maxSections {
		return fmt.Errorf("the file has more than the limit of %d sections", maxSections)
	}
	section, err := parseHeader(strings.TrimSpace(line))
	if err != nil {
		return err
	}
	section.Lead, section.Header, section.Line = p.text[p.taken:start], line, number
	p.file.Sections = append(p.file.Sections, section)
	p.taken = start + len(line)
	return nil
}

func (p *parser) readEntry(number, start int, line string) error {
	entry, err := parseEntry(p.text[start:], len(line), p.file.Dialect)
	if err != nil {
		return err
	}
	if len(p.file.Sections) == 0 {
		return fault{vet.Quote(entry.Key) + " stands before any section", `put a header such as [project] or [component "name"] above it`}
	}
	section := p.file.Sections[len(p.file.Sections)-1]
	if p.entries++; p.entries > maxEntries || len(section.Entries) == maxEntriesTogether {
		return fmt.Errorf("the file has more than the limit of %d settings, or %d in one section", maxEntries, maxEntriesTogether)
	}
	entry.Lead, entry.Line = p.text[p.taken:start], number
	section.Entries = append(section.Entries, entry)
	p.taken = start + len(entry.Text)
	return nil
}

func parseHeader(content string) (*Section, error) {
	const form = `write [project] or [component "name"]`
	inner := strings.TrimLeft(content, "[")
	depth := len(content) - len(inner)
	inner, rest, closed := strings.Cut(inner, strings.Repeat("]", min(depth, 2)))
	switch inner = strings.TrimSpace(inner); {
	case depth > 2:
		return nil, errors.New("sections are nested more than one level deep")
	case !closed:
		return nil, fault{"the header " + vet.Quote(content) + " lacks a closing ]", form}
	case !isBlank(strings.TrimSpace(rest)):
		return nil, fault{"the header " + vet.Quote(content) + " goes on after its ]", "a name cannot hold [ or ], and each setting needs its own line"}
	case inner == "" || strings.ContainsFunc(inner, isControl):
		return nil, fault{"the header " + vet.Quote(content) + " is empty or holds a control character", form}
	case depth > 1:
		return &Section{Kind: unquoteWord(inner), Depth: depth}, nil
	}
	end := strings.IndexFunc(inner, func(r rune) bool { return unicode.IsSpace(r) || r == '"' })
	if end < 0 {
		return &Section{Kind: inner, Depth: 1}, nil
	}
	name := strings.TrimSpace(inner[end:])
	if strings.HasPrefix(name, "“") && strings.HasSuffix(name, "”") {
		return nil, fault{"the header " + vet.Quote(content) + " has typographic quotes", form}
	}
	return &Section{Kind: inner[:end], Name: unquoteWord(name), Depth: 1}, nil
}

// parseEntry finds the setting at the start of text, whose first line has the given length. It leaves
// the Value to decode.
func parseEntry(text string, lineLength int, dialect Dialect) (Entry, error) {
	key, _, found := strings.Cut(text[:lineLength], "=")
	afterEquals := len(key) + 1
	key = unquoteWord(strings.TrimSpace(key))
	if !found || key == "" || strings.ContainsFunc(key, isControl) {
		return Entry{}, fault{vet.Quote(strings.TrimSpace(text[:lineLength])) + " is not a setting", "write key = value, or start a comment with #"}
	}
	start, end, length, err := findValue(text, afterEquals, lineLength, dialect)
	if err != nil {
		return Entry{}, err
	}
	return Entry{Text: text[:length], Key: key, valueStart: int32(start), valueEnd: int32(end)}, nil
}

// unquoteWord drops one pair of quotes around the whole of a key or a name.
func unquoteWord(text string) string {
	if len(text) >= 2 && (text[0] == '"' || text[0] == '\'') && strings.IndexByte(text[1:], text[0]) == len(text)-2 {
		return text[1 : len(text)-1]
	}
	return text
}

// isBlank reports whether trimmed text is nothing or a comment.
func isBlank(content string) bool { return content == "" || content[0] == '#' || content[0] == ';' }

func isControl(r rune) bool { return r != '\t' && unicode.IsControl(r) }

// A fault is an error that comes with its likely fix.
type fault struct{ cause, fix string }

func (f fault) Error() string { return f.cause }

func fixOf(err error) string {
	f, _ := errors.AsType[fault](err)
	return f.fix
}
