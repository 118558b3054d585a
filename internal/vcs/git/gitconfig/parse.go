package gitconfig

import (
	"bytes"
	"errors"
	"strings"
)

// errUnsure reports text that is malformed, or that versions of git read differently.
var errUnsure = errors.New("only git can read these settings")

const blanks = " \t\r"

// Parse reads the text of one file, and follows no include.
func Parse(text string) (Config, error) {
	if strings.Contains(text, "\x00") {
		return nil, errUnsure
	}
	text = strings.ReplaceAll(strings.TrimPrefix(text, "\ufeff"), "\r\n", "\n")
	var config Config
	var section string
	for ok := true; ok; {
		text = strings.TrimLeft(text, blanks+"\n")
		switch {
		case text == "":
			return config, nil
		case text[0] == '#' || text[0] == ';':
			_, text, _ = strings.Cut(text, "\n")
		case text[0] == '[':
			section, text, ok = cutHeader(text[1:])
		default:
			var entry Entry
			entry, text, ok = cutEntry(text)
			ok = ok && section != ""
			config = append(config, Entry{section + "." + entry.Key, entry.Value})
		}
	}
	return nil, errUnsure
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
