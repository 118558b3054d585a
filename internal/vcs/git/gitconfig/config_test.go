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

func TestEditAgreesWithGit(t *testing.T) {
	box := testkit.New(t)
	lines := []string{"[a]", `[a "S"]`, `[A "s"]`, "\tk = 1", "K = 2 # note", "other", "# note", "", "[a] k = 3", "k = 4\\", `other = "x`}
	keys, values := rapid.SampledFrom([]string{"a.k", "a.S.k", "a.s.other", "b.k"}), rapid.SampledFrom([]string{"", "new", " a;\"b\n"})
	// git adds a key to its section and we to the end, so only the order of one key's values counts.
	settings := func(t *rapid.T, file string) Config {
		config := FromList(box.For(t).Git(".", "config", "--file", file, "--list", "-z"))
		slices.SortStableFunc(config, func(a, b Entry) int { return strings.Compare(a.Key, b.Key) })
		return config
	}
	edits := 0
	rapid.Check(t, func(t *rapid.T) {
		text := "[a]\n" + strings.Join(rapid.SliceOfN(rapid.SampledFrom(lines), 0, 6).Draw(t, "lines"), "\n")
		changes := rapid.MapOfN(keys, values, 1, 2).Draw(t, "changes")
		edited, err := Edit(text, changes)
		if err != nil {
			return
		}
		edits++
		box.Write("ours", edited)
		box.Write("gits", text)
		for key, value := range changes {
			if value == "" {
				box.For(t).Run(".", "git", "config", "--file", "gits", "--unset-all", key)
			} else {
				box.For(t).Git(".", "config", "--file", "gits", "--replace-all", key, value)
			}
		}
		if got, want := settings(t, "ours"), settings(t, "gits"); !slices.Equal(got, want) || strings.Count(edited, "\n# note") != strings.Count(text, "\n# note") {
			t.Fatalf("%q becomes %q, and for git %q", text, edited, box.Read("gits"))
		}
	})
	if edits < 10 {
		t.Errorf("only %d files were edited", edits)
	}
}
