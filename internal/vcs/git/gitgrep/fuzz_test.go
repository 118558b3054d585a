package gitgrep

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// FuzzPattern holds the sieve to let pass what Go's regexp matches, whose syntax is all but a part of Perl's.
func FuzzPattern(f *testing.F) {
	f.Add(`fo+(bar|ba[[:alpha:]]){1,2}\.c$`, "a foobaz.c", false)
	f.Add(`(?:kiss|x?y)\b`, "\u212aISS", true)
	f.Add(`a\(b\|c\)\{2\}[]^]*`, "", false)
	f.Add("word", "a Word\nwords\n\nsword", true)
	f.Setenv("LC_ALL", "C.UTF-8")
	f.Fuzz(func(t *testing.T, pattern, text string, ignoreCase bool) {
		NewSieve([]string{pattern}, Basic, ignoreCase)
		NewSieve([]string{pattern}, Extended, ignoreCase)
		flags := map[bool]string{false: "", true: "(?i)"}[ignoreCase]
		if !utf8.ValidString(text) || strings.Contains(pattern, "\n") || len(pattern) > 200 {
			return
		}
		for syntax, spelt := range map[Syntax]string{Perl: pattern, Fixed: regexp.QuoteMeta(pattern)} {
			sieve := NewSieve([]string{pattern}, syntax, ignoreCase)
			if sieve == nil || sieve.passes([]byte(text), make([]byte, len(text))) {
				continue
			}
			if expression, err := regexp.Compile(flags + spelt); err == nil && expression.MatchString(text) {
				t.Fatalf("the %s sieve holds back a match", syntax)
			}
		}
		if words := PlainWords([]string{pattern}, Fixed, ignoreCase, false); words != nil && !strings.Contains(text, "\x00") {
			PlainWords([]string{pattern}, Fixed, ignoreCase, true).LinesIn([]byte(text))
			want := linesWith(regexp.MustCompile(flags+regexp.QuoteMeta(pattern)), text)
			if got, isSure := words.LinesIn([]byte(text)); isSure && !slices.Equal(got, want) {
				t.Fatalf("found %v, want %v", got, want)
			}
		}
	})
}

func linesWith(expression *regexp.Regexp, text string) (lines []Line) {
	for i, line := range strings.Split(text, "\n") {
		if expression.MatchString(line) {
			lines = append(lines, Line{i + 1, line})
		}
	}
	return lines
}
