package relpath

import (
	"slices"
	"testing"
)

func TestADirectorySortsRightBeforeWhatLiesInIt(t *testing.T) {
	paths := []string{"a-b", "a/b/c", "a.c", "a", "a/b", "B"}
	slices.SortFunc(paths, Compare)
	if want := []string{"B", "a", "a/b", "a/b/c", "a-b", "a.c"}; !slices.Equal(paths, want) {
		t.Errorf("got %q, want %q", paths, want)
	}
}

func TestAGlobMatchesAsInGit(t *testing.T) {
	for _, c := range []struct{ glob, fits, misses string }{
		{"*.c", "a/b.c", "a.c/b"},
		{"a?c", "a/c", "ac"},
		{"caf?", "café", "cafés"},
		{"[!a-c]", "d", "b"},
		{`\[!a`, "[!a", "[^a"},
		{"[a[!]", "!", "^"},
		{"[a-]", "-", "b"},
		{"[]a]", "]", "b"},
		{"[!]]", "a", "]"},
		{"a[+-0]b", "a/b", "a1b"},
		{"v[[:digit:]_]", "v1", "vd"},
		{"[![:punct:]]", "a", "]"},
	} {
		if !Match(c.glob, c.fits) || Match(c.glob, c.misses) {
			t.Errorf("%s should match %q and not %q", c.glob, c.fits, c.misses)
		}
	}
}
