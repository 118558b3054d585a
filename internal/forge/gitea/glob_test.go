package gitea

import (
	"regexp"
	"testing"
	"unicode/utf8"
)

func TestPatternsMatchAsOnTheServer(t *testing.T) {
	for _, c := range []struct {
		pattern, wild, text string
		matches             bool
	}{
		{"ci / test (*)", ".", "ci / test (linux/1.2)", true},
		{"v1.?", ".", "v1x2", false},
		{"{é,b{c,d}},[!0-9]", ".", "é,x", true},
		{"a[!0-9]", ".", "a1", false},
		{`a\*`, ".", "ab", false},
		{"*.pem", "[^./]", "keys/a.pem", false},
		{"**.pem", "[^./]", "keys/a.pem", true},
	} {
		if pattern, err := compileGlob(c.pattern, c.wild); err != nil || pattern.MatchString(c.text) != c.matches {
			t.Errorf("%+v gives %v, %v", c, pattern, err)
		}
	}
}

func FuzzGlob(f *testing.F) {
	for _, seed := range []string{"ci / test (*)", "{é,b{c,d}},[!0-9]", `**.{key\,`, `[\]`, "}{"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = compileGlob(text, "[^./]")
		if !utf8.ValidString(text) {
			return
		}
		escaped := regexp.MustCompile(`[][*?{}\\]`).ReplaceAllString(text, `\$0`)
		if pattern, err := compileGlob(escaped, "."); err != nil || !pattern.MatchString(text) || pattern.MatchString(text+"x") {
			t.Errorf("%q, which should match just %q, gives %v, %v", escaped, text, pattern, err)
		}
	})
}
