package gitmodules

import (
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/textfile"
	"github.com/scmproj/git-scmproj/meta"
)

// A variable is one setting of a file in git's configuration syntax. Libraries for that syntax give no lines.
type variable struct {
	// section and key are in lower case; spelling is the key as written.
	section, subsection, key, spelling, value string
	at, sectionAt                             meta.Position
}

type scanner struct {
	rest string
	at   meta.Position
}

func scan(file convert.File) ([]variable, error) {
	text, err := textfile.Decode(file.Name, file.Data)
	if err != nil {
		return nil, err
	}
	s := scanner{rest: strings.ReplaceAll(text, textfile.Newline(text), "\n") + "\n", at: meta.Position{File: file.Name, Line: 1}}
	var variables []variable
	var current variable
	for s.skipBlanks(); s.rest != "" && err == nil; s.skipBlanks() {
		switch c := s.rest[0]; {
		case c == '\n' || c == '#' || c == ';':
			s.skipLine()
		case c == '[':
			current, err = s.header()
		case textfile.IsConflictMarker(s.line()):
			err = convert.Problemf(s.at, "the file has a merge conflict; settle it first")
		default:
			err = s.setting(&current)
			variables = append(variables, current)
		}
	}
	return variables, err
}

func (s *scanner) line() string { return s.rest[:strings.IndexByte(s.rest, '\n')] }

func (s *scanner) skipLine() {
	s.rest = s.rest[len(s.line())+1:]
	s.at.Line++
}

func (s *scanner) skipBlanks() { s.rest = strings.TrimLeft(s.rest, " \t\r") }

func (s *scanner) accept(text string) (found bool) {
	s.rest, found = strings.CutPrefix(s.rest, text)
	return found
}

func (s *scanner) next() byte {
	c := s.rest[0]
	s.rest = s.rest[1:]
	return c
}

// word takes letters, digits, dashes and the characters in also.
func (s *scanner) word(also string) string {
	end := strings.IndexFunc(s.rest, func(r rune) bool {
		isPlain := r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' || r == '-'
		return !isPlain && !strings.ContainsRune(also, r)
	})
	word := s.rest[:end]
	s.rest = s.rest[end:]
	return word
}

// header reads [section "subsection"], or the older [section.subsection].
func (s *scanner) header() (variable, error) {
	v := variable{sectionAt: s.at}
	s.next()
	v.section, v.subsection, _ = strings.Cut(strings.ToLower(s.word(".")), ".")
	s.skipBlanks()
	if s.accept(`"`) {
		var name strings.Builder
		for s.rest[0] != '\n' && !s.accept(`"`) {
			if s.accept(`\`); s.rest[0] != '\n' {
				name.WriteByte(s.next())
			}
		}
		v.subsection = name.String()
	}
	if v.section == "" || !s.accept("]") {
		return v, convert.Problemf(s.at, `a section must begin as [submodule "NAME"]`)
	}
	return v, nil
}

func (s *scanner) setting(v *variable) (err error) {
	v.at, v.spelling = s.at, s.word("")
	v.key = strings.ToLower(v.spelling)
	s.skipBlanks()
	switch {
	case v.key == "" || s.rest[0] != '=' && s.rest[0] != '\n':
		return convert.Problemf(s.at, `expected KEY = VALUE, or [submodule "NAME"]`)
	case v.section == "":
		return convert.Problemf(s.at, `%q stands before any [submodule "NAME"]`, v.spelling)
	case s.accept("="):
		v.value, err = s.value()
	default:
		v.value = "true"
	}
	return err
}

// value reads up to the end of the line or a comment. Blanks count only inside quotes or between words.
func (s *scanner) value() (string, error) {
	var value []byte
	kept, quoted := 0, false
	for s.rest[0] != '\n' && (quoted || s.rest[0] != '#' && s.rest[0] != ';') {
		switch c := s.next(); {
		case c == '\\' && s.rest != "\n" && s.accept("\n"):
			s.at.Line++
		case c == '\\':
			escape := strings.IndexByte(`ntb"\`, s.rest[0])
			if escape < 0 {
				return "", convert.Problemf(s.at, `git reads a backslash as an escape here: write / or \\ instead`)
			}
			s.next()
			value = append(value, "\n\t\b\"\\"[escape])
		case c == '"':
			quoted = !quoted
		case !quoted && (c == ' ' || c == '\t' || c == '\r'):
			if len(value) > 0 {
				value = append(value, c)
			}
			continue
		default:
			value = append(value, c)
		}
		kept = len(value)
	}
	if quoted {
		return "", convert.Problemf(s.at, "a quote is not closed")
	}
	return string(value[:kept]), nil
}
