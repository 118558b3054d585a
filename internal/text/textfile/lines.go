package textfile

import (
	"bytes"
	"iter"
	"strings"
)

// Lines yields the number and the text of each line, with its line end: LF, CRLF or, in a file
// that has no LF at all, CR.
func Lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		end := terminator(text)
		for number, rest := 1, text; rest != ""; number++ {
			length := strings.IndexByte(rest, end) + 1
			if length == 0 {
				length = len(rest)
			}
			if !yield(number, rest[:length]) {
				return
			}
			rest = rest[length:]
		}
	}
}

// Newline returns the line end that text uses, judged by its first line.
func Newline(text string) string {
	end := terminator(text)
	if at := strings.IndexByte(text, '\n'); at > 0 && text[at-1] == '\r' {
		return "\r\n"
	}
	return string(end)
}

func terminator(text string) byte {
	if !strings.Contains(text, "\n") && strings.Contains(text, "\r") {
		return '\r'
	}
	return '\n'
}

// IsConflictMarker reports whether line is one that git or Bazaar writes around a merge conflict.
func IsConflictMarker(line string) bool {
	const shortest = 7
	if len(line) < shortest || !strings.Contains("<=>|", line[:1]) {
		return false
	}
	label := strings.TrimLeft(line, line[:1])
	return len(line)-len(label) >= shortest && (label == "" || strings.Contains(" \r\n", label[:1]))
}

// WithLF returns data with the line ends that git stores, whichever it was checked out with.
func WithLF(data []byte) []byte { return bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")) }

// EndLine gives the last line of text a line end, unless it has one or there is no text.
func EndLine(text, newline string) string {
	if text == "" || text[len(text)-1] == newline[len(newline)-1] {
		return text
	}
	return text + newline
}
