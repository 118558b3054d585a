package inifile

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// findValue gives the bounds of the value that follows from in text, with its quotes, and the
// length of the whole setting.
func findValue(text string, from, lineLength int, dialect Dialect) (start, end, length int, err error) {
	line := strings.TrimRight(text[:lineLength], "\r\n")
	rest := strings.TrimLeftFunc(line[from:], unicode.IsSpace)
	start = len(line) - len(rest)
	switch quote := openingQuote(rest); len(quote) {
	case 3:
		end, length, err = findTripleQuoted(text, start, lineLength)
		return start, end, length, err
	case 1:
		inner, after, closed := strings.Cut(rest[1:], quote)
		if closed && isBlank(strings.TrimSpace(after)) {
			return start, start + len(inner) + 2, lineLength, nil
		}
		if !closed && quote == `"` {
			return 0, 0, 0, fault{"the quote in " + vet.Quote(rest) + " is never closed", `end the value with ", or delete the quote`}
		}
	}
	value := strings.TrimSpace(line[from : from+commentStart(line[from:], dialect)])
	if value == "" {
		start = min(start, from+1)
	}
	return start, start + len(value), lineLength, nil
}

func findTripleQuoted(text string, start, lineLength int) (end, length int, err error) {
	quote := text[start : start+3]
	inner, after, closed := strings.Cut(text[start+3:], quote)
	if !closed {
		return 0, 0, fault{"the value that opens with " + quote + " is never closed", "end it with " + quote}
	}
	// The value may itself end in quote characters.
	end = start + len(inner) + 6 + len(after) - len(strings.TrimLeft(after, quote[:1]))
	length = len(text)
	if end < lineLength {
		length = lineLength
	} else if n := strings.IndexByte(text[end:], text[lineLength-1]); n >= 0 {
		length = end + n + 1
	}
	if !isBlank(strings.TrimSpace(text[end:length])) {
		return 0, 0, fault{"text follows the closing " + quote, "move it inside the quotes, or start a comment with #"}
	}
	return end, length, nil
}

func openingQuote(text string) string {
	for _, quote := range [...]string{`"""`, `'''`, `"`, `'`} {
		if strings.HasPrefix(text, quote) {
			return quote
		}
	}
	return ""
}

func commentStart(text string, dialect Dialect) int {
	for i := range len(text) {
		followsSpace := i > 0 && (text[i-1] == ' ' || text[i-1] == '\t')
		switch text[i] {
		case '#':
			if followsSpace || dialect == ConfigObj {
				return i
			}
		case ';':
			if followsSpace && dialect == INI {
				return i
			}
		}
	}
	return len(text)
}

// encode makes the setting before+value+after, with the plainest quotes under which it reads back the same.
func (f *File) encode(value, before, after string) (Entry, error) {
	if _, err := textfile.Decode("", []byte(value)); err == nil && !hasUnwritableLine(value) {
		written := strings.ReplaceAll(value, "\n", f.Newline)
		for _, quote := range [...]string{"", `"`, `'`, `"""`, `'''`} {
			if len(quote) < 3 && strings.Contains(value, "\n") {
				continue
			}
			text := before + quote + written + quote + after
			if entry, err := f.reread(text); err == nil && entry.Value == value && entry.Text == text {
				return entry, nil
			}
		}
	}
	return Entry{}, fmt.Errorf("the value %s cannot be written in this file", vet.Quote(value))
}

func hasUnwritableLine(value string) bool {
	for line := range strings.SplitSeq(value, "\n") {
		if textfile.IsConflictMarker(line) || strings.ContainsFunc(line, isControl) {
			return true
		}
	}
	return false
}

func (f *File) reread(text string) (Entry, error) {
	lineLength := strings.Index(text, f.Newline[len(f.Newline)-1:]) + 1
	if lineLength == 0 {
		lineLength = len(text)
	}
	entry, err := parseEntry(text, lineLength, f.Dialect)
	if err == nil {
		err = decode(&entry)
	}
	return entry, err
}
