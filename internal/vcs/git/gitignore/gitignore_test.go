package gitignore

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// ignores applies rules as a walk from the root does.
func ignores(rules *Rules, name string) Verdict {
	for end := range len(name) {
		if verdict := rules.Judge(name[:end], true); name[end] == '/' && (verdict == Ignored || verdict == Unsure) {
			return verdict
		}
	}
	return rules.Judge(name, false)
}

func TestRulesAgreeWithGit(t *testing.T) {
	box := testkit.New(t)
	box.Git(".", "init", "-q", "tree")
	names := []string{"A", "a/a/a/b", "a/b", "a/b.c/b", "ab", "b", "b-/a b", "ba/ab", "c/a/b "}
	for _, name := range names {
		box.Write("tree/"+name, "")
	}
	pieces := []string{"a", "a", "b", "b", "/", "/", "*", "*", "**", "**/", "?", "[a-b]", "[!a]", "[b-]", "[", "]", "!", "\\", " ", ".c", "#", "A"}
	line := rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 4), func(parts []string) string { return strings.Join(parts, "") })
	rapid.Check(t, func(t *rapid.T) {
		text, ignoresCase := strings.Join(rapid.SliceOfN(line, 1, 4).Draw(t, "lines"), "\n"), rapid.Bool().Draw(t, "ignores case")
		box.Write("tree/.git/info/exclude", text)
		listed := box.For(t).Git("tree", "-c", "core.ignoreCase="+strconv.FormatBool(ignoresCase), "ls-files", "-z", "--others", "--exclude-standard")
		rules := Parse(text, ignoresCase)
		for _, name := range names {
			if verdict := ignores(rules, name); verdict != Unsure && (verdict == Ignored) == slices.Contains(strings.Split(listed, "\x00"), name) {
				t.Fatalf("%q gives %q the verdict %d, and git lists %q", text, name, verdict, listed)
			}
		}
	})
}
