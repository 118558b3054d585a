package textdiff

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sergi/go-diff/diffmatchpatch"
)

const contextLines = 3

// A line of the diff: its text, and ' ', '-' or '+'.
type line struct {
	sign byte
	text string
}

// Unified returns the diff between two versions of the file at path, or "" if their text is the same.
// A nil version is an absent file.
func Unified(path string, before, after []byte) string {
	if string(before) == string(after) {
		return ""
	}
	var out strings.Builder
	fmt.Fprintf(&out, "--- %s\n+++ %s\n", label("a/", path, before), label("b/", path, after))
	lines := compare(string(before), string(after))
	oldSeen, newSeen, done := 0, 0, 0
	for {
		start, end := nextHunk(lines, done)
		if start == end {
			return out.String()
		}
		oldSeen, newSeen = oldSeen+start-done, newSeen+start-done
		hunk := lines[start:end]
		oldCount, newCount := countBut(hunk, '+'), countBut(hunk, '-')
		fmt.Fprintf(&out, "@@ -%s +%s @@\n", span(oldSeen, oldCount), span(newSeen, newCount))
		for _, l := range hunk {
			out.WriteByte(l.sign)
			out.WriteString(l.text)
			if !strings.HasSuffix(l.text, "\n") {
				out.WriteString("\n\\ No newline at end of file\n")
			}
		}
		oldSeen, newSeen, done = oldSeen+oldCount, newSeen+newCount, end
	}
}

func label(side, path string, data []byte) string {
	switch {
	case data == nil:
		return "/dev/null"
	case strings.Contains(path, " "):
		return side + path + "\t"
	}
	return side + path
}

// compare has go-diff work on whole lines, each standing for one character.
func compare(before, after string) []line {
	const firstSurrogate, surrogates = 0xd800, 0x800
	codes := map[string]rune{}
	encode := func(lines []string) []rune {
		encoded := make([]rune, len(lines))
		for i, text := range lines {
			code, known := codes[text]
			if !known {
				if code = rune(len(codes)); code >= firstSurrogate {
					code += surrogates
				}
				codes[text] = code
			}
			encoded[i] = code
		}
		return encoded
	}
	removed, added := slices.Collect(strings.Lines(before)), slices.Collect(strings.Lines(after))
	var lines []line
	for _, diff := range diffmatchpatch.New().DiffMainRunes(encode(removed), encode(added), false) {
		for range diff.Text {
			switch diff.Type {
			case diffmatchpatch.DiffDelete:
				lines, removed = append(lines, line{'-', removed[0]}), removed[1:]
			case diffmatchpatch.DiffInsert:
				lines, added = append(lines, line{'+', added[0]}), added[1:]
			case diffmatchpatch.DiffEqual:
				lines, removed, added = append(lines, line{' ', removed[0]}), removed[1:], added[1:]
			}
		}
	}
	return lines
}

// nextHunk finds the first run of changes at or after from, with its context. It is empty at the end.
func nextHunk(lines []line, from int) (start, end int) {
	first := slices.IndexFunc(lines[from:], func(l line) bool { return l.sign != ' ' })
	if first < 0 {
		return from, from
	}
	first += from
	last := first
	for i := first; i < len(lines) && i <= last+2*contextLines+1; i++ {
		if lines[i].sign != ' ' {
			last = i
		}
	}
	return max(from, first-contextLines), min(len(lines), last+contextLines+1)
}

func countBut(lines []line, sign byte) int {
	n := 0
	for _, l := range lines {
		if l.sign != sign {
			n++
		}
	}
	return n
}

func span(linesBefore, count int) string {
	switch count {
	case 0:
		return fmt.Sprintf("%d,0", linesBefore)
	case 1:
		return fmt.Sprint(linesBefore + 1)
	}
	return fmt.Sprintf("%d,%d", linesBefore+1, count)
}
