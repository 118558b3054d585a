package gitconfig

import (
	"bytes"
	"errors"
	"strings"
)

// errUnsure reports text that is malformed, or that versions of git read differently.
var errUnsure = errors.New("only git can read these settings")

const blanks = " \t\r"

// maxKeyBytes bounds what a long subsection, which each of its keys repeats, can multiply a file into.
const maxKeyBytes = 64 << 20

// Parse reads the text of one file, and follows no include.
func Parse(text string) (config Config, _ error) {
	text = strings.ReplaceAll(strings.TrimPrefix(text, "\ufeff"), "\r\n", "\n")
	if strings.Contains(text, "\x00") || scan(text, func(found Located) { config = append(config, found.Entry) }) != nil {
		return nil, errUnsure
	}
	return config, nil
}

// A Located is an entry with its line, and the line of its section's header.
type Located struct {
	Entry
	Line, SectionLine int
}

// A SyntaxError gives the line at which a file stops making sense, and the text from there to that line's end.
type SyntaxError struct {
	Line int
	Text string
}

// Locate is Parse for a file that is shown to the user, such as .gitmodules. Its lines end in LF.
func Locate(text string) (entries []Located, _ *SyntaxError) {
	if fault := scan(text, func(found Located) { entries = append(entries, found) }); fault != nil {
		return nil, fault
	}
	return entries, nil
}

// scan hands each entry of text to take.
func scan(text string, take func(Located)) *SyntaxError {
	var section string
	line, sectionLine, keyBytes := 1, 0, 0
	for text != "" {
		rest, ok := text[1:], true
		switch text[0] {
		case ' ', '\t', '\r', '\n':
		case '#', ';':
			_, rest, _ = strings.Cut(text, "\n")
		case '[':
			section, rest, ok = cutHeader(rest)
			sectionLine = line
		default:
			var entry Entry
			entry, rest, ok = cutEntry(text)
			keyBytes += len(section)
			if ok = ok && section != "" && keyBytes <= maxKeyBytes; ok {
				take(Located{Entry{section + "." + entry.Key, entry.Value}, line, sectionLine})
			}
		}
		if !ok {
			text, _, _ = strings.Cut(text, "\n")
			return &SyntaxError{line, text}
		}
		line += strings.Count(text[:len(text)-len(rest)], "\n")
		text = rest
	}
	return nil
}

// cutName takes letters, digits and the given marks from the start of text.
func cutName(text, marks string) (name, rest string) {
	end := strings.IndexFunc(text, func(r rune) bool {
		return !isLetter(r) && (r < '0' || r > '9') && !strings.ContainsRune(marks, r)
	})
	if end < 0 {
		end = len(text)
	}
	return strings.ToLower(text[:end]), text[end:]
}

func isLetter(r rune) bool { return r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' }

func cutHeader(text string) (section, rest string, ok bool) {
	section, text = cutName(text, "-.")
	if rest, ok := strings.CutPrefix(text, "]"); ok {
		return section, rest, section != ""
	}
	quoted := strings.TrimLeft(text, blanks)
	if quoted == text || !strings.HasPrefix(quoted, `"`) {
		return "", "", false
	}
	var subsection []byte
	for i := 1; i < len(quoted); i++ {
		if quoted[i] == '"' {
			rest, ok = strings.CutPrefix(quoted[i+1:], "]")
			return section + "." + string(subsection), rest, ok
		}
		if quoted[i] == '\\' {
			i++
		}
		if i == len(quoted) || quoted[i] == '\n' {
			break
		}
		subsection = append(subsection, quoted[i])
	}
	return "", "", false
}

func cutEntry(text string) (entry Entry, rest string, ok bool) {
	if !isLetter(rune(text[0])) {
		return entry, "", false
	}
	entry.Key, text = cutName(text, "-")
	text = strings.TrimLeft(text, " \t")
	if text == "" || text[0] == '\n' {
		entry.Value = implied
		return entry, text, true
	}
	if text[0] != '=' {
		return entry, "", false
	}
	entry.Value, rest, ok = cutValue(text[1:])
	return entry, rest, ok
}

func cutValue(text string) (value, rest string, ok bool) {
	var out, gap []byte
	inQuotes := false
	for ; text != "" && text[0] != '\n'; text = text[1:] {
		c := text[0]
		if !inQuotes && (c == '#' || c == ';') {
			_, text, _ = strings.Cut(text, "\n")
			break
		}
		if !inQuotes && strings.IndexByte(blanks, c) >= 0 {
			if len(out) > 0 {
				gap = append(gap, c)
			}
			continue
		}
		// Before version 2.45, git turned a tab inside a value into a space.
		if bytes.ContainsAny(gap, "\t\r") {
			return "", "", false
		}
		out, gap = append(out, gap...), nil
		switch c {
		case '"':
			inQuotes = !inQuotes
		case '\\':
			if text = text[1:]; text == "" {
				return "", "", false
			}
			if escape := strings.IndexByte(`ntb\"`, text[0]); escape >= 0 {
				out = append(out, "\n\t\b\\\""[escape])
			} else if text[0] != '\n' {
				return "", "", false
			}
		default:
			out = append(out, c)
		}
	}
	return string(out), text, !inQuotes
}
