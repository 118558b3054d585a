package textdiff_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/scmproj/git-scmproj/internal/text/textdiff"
)

func TestUnified(t *testing.T) {
	for _, c := range []struct {
		before, after []byte
		want          string
	}{
		{[]byte("a\n"), []byte("a\n"), ""},
		{nil, []byte("a\nb\n"), "--- /dev/null\n+++ b/f\n@@ -0,0 +1,2 @@\n+a\n+b\n"},
		{[]byte("a"), nil, "--- a/f\n+++ /dev/null\n@@ -1 +0,0 @@\n-a\n\\ No newline at end of file\n"},
		{[]byte("1\n2\n3\n4\n5\n"), []byte("1\n2\n3\n4\nfive\n"), "--- a/f\n+++ b/f\n@@ -2,4 +2,4 @@\n 2\n 3\n 4\n-5\n+five\n"},
	} {
		if got := textdiff.Unified("f", c.before, c.after); got != c.want {
			t.Errorf("Unified(%q, %q) =\n%s", c.before, c.after, got)
		}
	}
}

func TestUnifiedWithMoreLinesThanThereAreCharactersBelowTheSurrogates(t *testing.T) {
	var before strings.Builder
	for i := range 60_000 {
		fmt.Fprintln(&before, i)
	}
	after := strings.Replace(before.String(), "\n56000\n", "\nx\n", 1)
	const want = "--- a/f\n+++ b/f\n@@ -55998,7 +55998,7 @@\n 55997\n 55998\n 55999\n-56000\n+x\n 56001\n 56002\n 56003\n"
	if got := textdiff.Unified("f", []byte(before.String()), []byte(after)); got != want {
		t.Errorf("got\n%.500s", got)
	}
}

func TestGitAppliesTheDiff(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "my file")
	rapid.Check(t, func(t *rapid.T) {
		var before, after string
		for i, change := range rapid.SliceOfN(rapid.IntRange(0, 11), 1, 40).Draw(t, "changes") {
			if line := fmt.Sprintln(i % 9); change == 10 {
				before += line
			} else if after += line; change != 11 {
				before += line
			}
		}
		after += rapid.SampledFrom([]string{"", "end"}).Draw(t, "end")
		if err := os.WriteFile(path, []byte(before), 0o600); err != nil {
			t.Fatal(err)
		}
		diff := textdiff.Unified("my file", append([]byte{}, before...), append([]byte{}, after...))
		if diff != "" {
			apply := exec.Command("git", "-c", "core.autocrlf=false", "apply")
			apply.Dir, apply.Stdin = dir, strings.NewReader(diff)
			if out, err := apply.CombinedOutput(); err != nil {
				t.Fatalf("%s\n%s", out, diff)
			}
		}
		if got, _ := os.ReadFile(path); string(got) != after {
			t.Fatalf("git made %q of\n%s", got, diff)
		}
	})
}
