package wildmatch_test

import (
	"io/fs"
	"path"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/vcs/git/gitattr"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitignore"
	"github.com/scmproj/git-scmproj/internal/vcs/git/wildmatch"
)

// matchesSlowly tries every depth for each "**".
func matchesSlowly(p wildmatch.Pattern, parts []string) bool {
	switch {
	case len(p) == 0 || len(parts) == 0:
		return len(p) == len(parts)
	case p[0] == "**":
		return len(p) == 1 || matchesSlowly(p[1:], parts) || matchesSlowly(p, parts[1:])
	}
	return p[:1].Match(parts[0]) && matchesSlowly(p[1:], parts[1:])
}

// FuzzPatterns reads text as one pattern, as an ignore file and as a .gitattributes.
func FuzzPatterns(f *testing.F) {
	f.Add("**/a/**/[!a-c]?*.c", "x/a/a/y/zz.c")
	f.Add("a/**", "a")
	f.Add("\ufeff# note\n*.o\n!/keep.o\ndir/\\ \r\n", "dir/keep.o")
	f.Add("[attr]mine text -diff mine\n\"a b\" mine eol=lf\n[[:digit:]]** !text\n", "a b")
	f.Add(strings.Repeat("**/a/", 40)+"b", strings.Repeat("a/", 80)+"c")
	f.Fuzz(func(t *testing.T, text, name string) {
		if pattern, isSure := wildmatch.Compile(text); isSure {
			got, parts := pattern.Match(name), strings.Split(name, "/")
			if len(pattern)+len(parts) < 20 && got != matchesSlowly(pattern, parts) {
				t.Fatalf("Match gives %t", got)
			}
			isPlain := !strings.ContainsAny(text, `[?\`) && !strings.Contains(text, "**")
			if want, _ := path.Match(text, name); isPlain && got != want {
				t.Fatalf("Match gives %t, and path.Match %t", got, want)
			}
		}
		if !fs.ValidPath(name) {
			return
		}
		for _, ignoresCase := range []bool{false, true} {
			if verdict := gitignore.Parse(text+"\n!*\n", ignoresCase).Judge(name, false); verdict != gitignore.Kept {
				t.Fatalf("the last rule keeps all, and the verdict is %d", verdict)
			}
			gitignore.Parse(text, ignoresCase).Judge(name, true)
		}
		rules, err := gitattr.Parse(map[string]string{".gitattributes": text + "\n* eol=last\n", "dir/.gitattributes": text}, "text", "eol")
		if err == nil && rules.Of(name, false)["eol"] != "last" && !strings.HasPrefix(name, "dir/") {
			t.Fatalf("the last line does not decide: %q", rules.Of(name, false))
		}
	})
}
