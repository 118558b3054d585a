package gitconfig

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func TestParseAgreesWithGit(t *testing.T) {
	box := testkit.New(t)
	lines := []string{"[a]", `[A "S\\u\"b"]`, "[a.B]", "[a] k = v", "flag", "# note", "", "[a", "1k = v", "k v"}
	pieces := []string{"v", " ", "\t", `"`, `"a ; b"`, `\n`, `\"`, `\\`, "\\\n", "#", ";", "=", "\r", `\x`, "é"}
	value := rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 5), func(parts []string) string { return "Key-1 =" + strings.Join(parts, "") })
	read := 0
	rapid.Check(t, func(t *rapid.T) {
		end := rapid.SampledFrom([]string{"\n", "\r\n"}).Draw(t, "line end")
		text := "[first]" + end + strings.Join(rapid.SliceOfN(rapid.OneOf(rapid.SampledFrom(lines), value), 1, 4).Draw(t, "lines"), end)
		config, err := Parse(text)
		if err != nil {
			return
		}
		read++
		box.Write("config", text)
		if want := FromList(box.For(t).Git(".", "config", "--file", "config", "--list", "-z")); !slices.Equal(config, want) {
			t.Fatalf("%q reads as %q, and for git as %q", text, config, want)
		}
	})
	if read < 10 {
		t.Errorf("only %d files were read", read)
	}
}

func TestIncludesAndLayersAgreeWithGit(t *testing.T) {
	box := testkit.Isolate(t)
	box.Git(".", "init", "-q", "work/tree")
	box.Write(box.Home+"/work", "[x]\n\twhere = work\n[include]\n\tpath = deeper\n")
	box.Write(box.Home+"/deeper", Section("x", `s"ub`, Entry{"odd", " a;b\\\n"}))
	box.Config("includeIf.gitdir:work/.path", "~/work")
	box.Config("includeIf.gitdir:play/.path", "~/deeper")
	box.Git("work/tree", "config", "extensions.worktreeConfig", "true")
	box.Git("work/tree", "config", "--worktree", "x.where", "tree")
	place := Place{GitDir: box.Path("work/tree/.git"), CommonDir: box.Path("work/tree/.git")}
	config, err := place.AboveMachine()
	if want := FromList(box.Git("work/tree", "config", "--list", "-z")); err != nil || !slices.Equal(config, want) {
		t.Fatalf("got %q, %v; want %q", config, err, want)
	}
	if got := config.Get(`X.s"ub.ODD`); got != " a;b\\\n" {
		t.Errorf("a written section reads back as %q", got)
	}
	box.Config("includeIf.onbranch:main.path", "~/deeper")
	if _, err := place.AboveMachine(); err == nil {
		t.Error("a condition that only git decides was decided")
	}
}

func TestRewriteURLTakesTheLongestPrefix(t *testing.T) {
	config := Config{{"url./short/.insteadof", "x:"}, {"url./long.d/.insteadof", "x:a/"}}
	if got := config.RewriteURL("x:a/b"); got != "/long.d/b" {
		t.Errorf("got %q", got)
	}
}
