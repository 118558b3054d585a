package manifest

import (
	"bytes"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/textfile"
)

// Lines is a text file under edit. It keeps its BOM, its line ends and its lack of a final one.
// Lines are numbered from 1.
type Lines struct {
	bom, newline string
	lines        []string
	unfinished   bool
}

// SplitLines opens data for editing.
func SplitLines(file string, data []byte) (*Lines, error) {
	text, err := textfile.Decode(file, data)
	if err != nil {
		return nil, err
	}
	l := &Lines{newline: textfile.Newline(text)}
	if bytes.HasPrefix(data, []byte(textfile.BOM)) {
		l.bom = textfile.BOM
	}
	if l.unfinished = text != "" && strings.TrimRight(text, "\r\n") == text; l.unfinished {
		text += l.newline
	}
	for _, line := range textfile.Lines(text) {
		l.lines = append(l.lines, line)
	}
	return l, nil
}

// Count returns the number of lines.
func (l *Lines) Count() int { return len(l.lines) }

// Text returns a line without its end.
func (l *Lines) Text(number int) string { return strings.TrimRight(l.lines[number-1], "\r\n") }

// IsBlank reports whether a line holds only white space.
func (l *Lines) IsBlank(number int) bool { return strings.TrimSpace(l.Text(number)) == "" }

// Indent returns the white space that starts a line.
func (l *Lines) Indent(number int) string {
	text := l.Text(number)
	return text[:len(text)-len(strings.TrimLeft(text, " \t"))]
}

// Set replaces the text of a line.
func (l *Lines) Set(number int, text string) {
	l.lines[number-1] = text + l.lines[number-1][len(l.Text(number)):]
}

// InsertAfter adds lines below the one of that number; 0 puts them first.
func (l *Lines) InsertAfter(number int, texts ...string) {
	for i, text := range texts {
		l.lines = slices.Insert(l.lines, number+i, text+l.newline)
	}
}

// AppendBlock adds lines at the end, after a blank one.
func (l *Lines) AppendBlock(texts ...string) {
	if l.Count() > 0 && !l.IsBlank(l.Count()) {
		l.InsertAfter(l.Count(), "")
	}
	l.InsertAfter(l.Count(), texts...)
}

// Delete takes out the lines from first to last.
func (l *Lines) Delete(first, last int) { l.lines = slices.Delete(l.lines, first-1, last) }

// Bytes returns the file as edited.
func (l *Lines) Bytes() []byte {
	text := strings.Join(l.lines, "")
	if l.unfinished {
		text = strings.TrimSuffix(text, l.newline)
	}
	return []byte(l.bom + text)
}
