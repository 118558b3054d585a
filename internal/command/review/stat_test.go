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
