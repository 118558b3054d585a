package gitconfig

import "strings"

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
func Locate(text string) ([]Located, *SyntaxError) {
	var entries []Located
	var section string
	line, sectionLine := 1, 0
	for text != "" {
		rest, ok := text[1:], true
		switch {
		case strings.IndexByte(blanks+"\n", text[0]) >= 0:
		case text[0] == '#' || text[0] == ';':
			_, rest, _ = strings.Cut(text, "\n")
		case text[0] == '[':
			section, rest, ok = cutHeader(rest)
			sectionLine = line
		default:
			var entry Entry
			entry, rest, ok = cutEntry(text)
			ok = ok && section != ""
			entries = append(entries, Located{Entry{section + "." + entry.Key, entry.Value}, line, sectionLine})
		}
		if !ok {
			text, _, _ = strings.Cut(text, "\n")
			return nil, &SyntaxError{line, text}
		}
		line += strings.Count(text[:len(text)-len(rest)], "\n")
		text = rest
	}
	return entries, nil
}
