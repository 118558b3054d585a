package gitgrep

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"
)

// Words are patterns that every git takes letter for letter, and none for an error.
type Words struct {
	needles []needle
	// ignoreCase and isWhole are -i and -w.
	ignoreCase, isWhole bool
}

// PlainWords returns nil unless all the patterns are plain in that way.
func PlainWords(patterns []string, syntax Syntax, ignoreCase, isWhole bool) *Words {
	const longest = 1000
	isSpecial := func(r rune) bool {
		return r < ' ' || r > '~' || r == '\\' || syntax != Fixed && strings.ContainsRune("$()*+.?[^{|", r)
	}
	w := &Words{ignoreCase: ignoreCase, isWhole: isWhole}
	for _, pattern := range patterns {
		if pattern == "" || len(pattern) > longest || strings.HasPrefix(pattern, "(*") || strings.ContainsFunc(pattern, isSpecial) {
			return nil
		}
		w.needles = append(w.needles, newNeedle(w.asCompared([]byte(pattern))))
	}
	return w
}

// asCompared returns text in lower case under -i. Each byte keeps its offset.
func (w *Words) asCompared(text []byte) []byte {
	if !w.ignoreCase {
		return text
	}
	lower := bytes.Clone(text)
	for at, b := range lower {
		if b-'A' <= 'Z'-'A' {
			lower[at] = b | caseBit
		}
	}
	return lower
}

// A Line has its number from 1, and its text without the line feed.
type Line struct {
	Number int
	Text   string
}

// LinesIn returns what git grep -I finds in a file that has no diff attribute.
func (w *Words) LinesIn(text []byte) (lines []Line, isSure bool) {
	// git looks this far for the NUL that makes a file binary.
	const sniffed = 8000
	if nul := bytes.IndexByte(text, 0); nul >= 0 {
		return nil, nul < sniffed
	}
	// Some libraries of regular expressions stop at what is no character to them.
	if !utf8.Valid(text) || !isLocaleUsual() || w.ignoreCase && !hasPlainCases(text) {
		return nil, false
	}
	number, counted := 1, 0
	for _, start := range w.lineStarts(w.asCompared(text)) {
		number, counted = number+bytes.Count(text[counted:start], []byte("\n")), start
		lines = append(lines, Line{number, string(lineAt(text, start))})
	}
	return lines, true
}

// hasPlainCases reports whether the ASCII letters in text have only their ASCII twins.
func hasPlainCases(text []byte) bool {
	// In these languages the capital of i is not I.
	language, _, _ := strings.Cut(locale(), "_")
	twins := foreignTwins()
	return !slices.Contains([]string{"tr", "az", "crh", "ku", "tt"}, language) &&
		!slices.ContainsFunc(twins[:], func(t twin) bool { return bytes.Contains(text, []byte(t.other)) })
}

// lineStarts returns where the lines that match begin, in order.
func (w *Words) lineStarts(text []byte) (starts []int) {
	for _, word := range w.needles {
		for from := 0; ; {
			skipped := word.index(text[from:])
			if skipped < 0 {
				break
			}
			at := from + skipped
			if from = at + 1; !w.isWhole || !isInWord(text, at-1) && !isInWord(text, at+len(word.text)) {
				start := bytes.LastIndexByte(text[:at], '\n') + 1
				starts, from = append(starts, start), start+len(lineAt(text, start))
			}
		}
	}
	slices.Sort(starts)
	return slices.Compact(starts)
}

func isInWord(text []byte, at int) bool {
	return at >= 0 && at < len(text) && (text[at] == '_' || text[at]-'0' <= 9 || (text[at]|caseBit)-'a' <= 'z'-'a')
}

func lineAt(text []byte, start int) []byte {
	line, _, _ := bytes.Cut(text[start:], []byte("\n"))
	return line
}
