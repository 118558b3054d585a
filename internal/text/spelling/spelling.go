package spelling

import (
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// longestWord bounds the work, which grows with the square of the length.
const longestWord = 200

// Nearest returns the candidate that word is a near miss of, in any letter case, or "".
func Nearest(word string, candidates []string) string {
	if len(word) > longestWord {
		return ""
	}
	typed := []rune(strings.ToLower(word))
	best, bestDistance := "", min(len(typed)/3, 3)+1
	if len(typed) == 2 {
		bestDistance++
	}
	for _, candidate := range candidates {
		if len(candidate) > longestWord {
			continue
		}
		meant := []rune(strings.ToLower(candidate))
		if max(len(typed)-len(meant), len(meant)-len(typed)) >= bestDistance {
			continue
		}
		// Most words of two letters are one change apart, so there only a missing letter counts.
		if d := distance(typed, meant); d < bestDistance && (len(typed) != 2 || d == 0 || len(meant) == 3) {
			best, bestDistance = candidate, d
		}
	}
	return best
}

// Suggest asks whether the user meant the nearest candidate, or with none gives the other advice.
func Suggest(word string, candidates []string, otherwise string) string {
	if meant := Nearest(word, candidates); meant != "" {
		return "did you mean " + refusal.Word(meant) + "?"
	}
	return otherwise
}

// distance counts the insertions, deletions, replacements and swaps of neighbours between a and b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range old {
		old[j] = j
	}
	for i := range a {
		row[0] = i + 1
		for j := range b {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		older, old, row = old, row, older
	}
	return old[len(b)]
}
