package markdown

import "testing"

func TestOutsideTextStaysText(t *testing.T) {
	for _, c := range [][2]string{
		{Code("Fixes #12"), "`Fixes #12`"},
		{Code("a `b` and ``c``"), "``` a `b` and ``c`` ```"},
		{Code("one\n/merge\u2028two"), "`one /merge two`"},
		{Code(""), "`  `"},
		{Link("x", "https://example.com/a b)(<é>"), "[x](https://example.com/a%20b%29%28%3C%C3%A9%3E)"},
		{Link("x", ""), "x"},
		{Address("https://example.com/>\n/close"), "<https://example.com/%3E%0A/close>"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
