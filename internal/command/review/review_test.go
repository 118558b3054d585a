package review

import (
	"slices"
	"testing"
)

func TestStatTellsHeadersFromLinesThatLookLikeThem(t *testing.T) {
	const patch = `diff --git a/x b/y.patch b/x b/y.patch
--- a/x b/y.patch
+++ b/x b/y.patch
@@ -1,2 +1,2 @@
--- a/old
+++ b/new
+diff --git a/inner b/inner
\ No newline at end of file
diff --git "a/tab\there" "b/tab\there"
deleted file mode 120000
@@ -1 +0,0 @@
-target
diff --git "a/tab\there" "b/tab\there"
new file mode 100644
@@ -0,0 +1 @@
+text
diff --git a/logo.png b/logo.png
GIT binary patch
literal 3
`
	want := []FileStat{{Path: "x b/y.patch", Added: 2, Removed: 1}, {Path: "tab\there", Added: 1, Removed: 1}, {Path: "logo.png", Binary: true}}
	if got := Stat([]byte(patch)); !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestAPathReachesOnlyTheRepositoriesThatCanMatch(t *testing.T) {
	for _, c := range []struct {
		prefix, limit string
		paths         []string
		mayMatch      bool
	}{
		{"libs/net/", ".", nil, true},
		{"libs/net/", "libs", nil, true},
		{"libs/net/", "libs/net", nil, true},
		{"libs/net/", "libs/network", nil, false},
		{"libs/network/", "libs/net", nil, false},
		{"libs/net/", "libs/net/src", []string{"./src"}, true},
		{"libs/net/", "*.c", []string{"*.c"}, true},
		{"libs/net/", "libs/*.c", []string{"*.c"}, true},
		{"libs/net/", "libs/*/README", []string{"*/README", "./README"}, true},
		{"libs/net/", "docs/*.md", nil, false},
		{"", ":odd", []string{"./:odd"}, true},
	} {
		if paths, mayMatch := limitsIn(c.prefix, []string{c.limit}); mayMatch != c.mayMatch || !slices.Equal(paths, c.paths) {
			t.Errorf("%q in %q: got %q, %v; want %q, %v", c.limit, c.prefix, paths, mayMatch, c.paths, c.mayMatch)
		}
	}
}
