package gitea

import "testing"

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
