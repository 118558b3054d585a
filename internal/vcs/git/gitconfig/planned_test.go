package gitconfig

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func TestAPlannedCloneSeesWhatGitWillShowIt(t *testing.T) {
	box := testkit.Isolate(t)
	const url = "https://example.com/team/engine.git"
	conditions := []string{
		"gitdir:~/work/", "gitdir:~/play/", "gitdir:~/WORK/", "gitdir/i:~/WORK/", "gitdir:libs/", "gitdir:./work/", "gitdir:**/engine/.git",
		"gitdir:~/work", "gitdir:" + box.Home + "/work/*/libs/", "onbranch:other",
	}
	if testkit.HasGitSince("2.36") {
		conditions = append(conditions, "hasconfig:remote.*.url:https://example.com/**", "hasconfig:remote.*.url:https://example.com/*")
	}
	for i, condition := range conditions {
		file := filepath.Join(box.Home, strings.Repeat("i", i+1))
		box.Git(".", "config", "--file", file, "met.condition", condition)
		box.Config("includeIf."+condition+".path", file)
	}
	box.Write(filepath.Join(box.Home, "work/readme"), "")
	box.Write("link", testkit.Symlink(filepath.Join(box.Home, "work")))
	dir := box.Path("link/shop/libs/engine")
	planned, err := Planned(filepath.Join(dir, ".git"), url)
	box.Check(err)

	box.Git(".", "init", "-q", dir)
	box.Git(dir, "remote", "add", "origin", url)
	if got, want := planned.Only("met."), FromList(box.Git(dir, "config", "--list", "-z")).Only("met."); !slices.Equal(got, want) || len(want) < 6 {
		t.Errorf("we meet %q, and git %q", got, want)
	}
}

func TestBeyondAddsWhatIsMissingAndNoHeaderTwice(t *testing.T) {
	base := Config{{"user.name", "A"}, {"user.email", "a"}, {"http.extraheader", "One"}, {"credential.helper", "store"}}
	wanted := slices.Concat(Config{{"user.name", "Early"}}, base, Config{
		{"user.email", "it's=b"}, {"http.extraheader", "Two"}, {"credential.helper", ""}, {"credential.helper", "store"}, {"url.a=b.insteadof", "c"},
	})
	more := wanted.Beyond(base)
	if !slices.Equal(more, wanted[5:]) {
		t.Fatalf("got %q", more)
	}
	if !testkit.HasGitSince("2.31") {
		return
	}
	listed := FromList(testkit.New(t).With("GIT_CONFIG_PARAMETERS="+more.Parameters()).Git(".", "config", "--list", "-z"))
	if got := listed[len(listed)-len(more):]; !slices.Equal(got, more) {
		t.Errorf("git reads them as %q", got)
	}
}

func TestHomeIsMadeUpOnlyOnWindows(t *testing.T) {
	share := t.TempDir()
	for want, env := range map[string]map[string]string{
		"given":   {"HOME": "given", "USERPROFILE": "profile"},
		share:     {"HOMEDRIVE": share[:1], "HOMEPATH": share[1:], "USERPROFILE": "profile"},
		"profile": {"HOMEDRIVE": share, "HOMEPATH": "/disconnected", "USERPROFILE": "profile"},
	} {
		getenv := func(name string) string { return env[name] }
		if got, elsewhere := homeIn(getenv, true), homeIn(getenv, false); got != want || elsewhere != env["HOME"] {
			t.Errorf("with %v it is %q on Windows and %q elsewhere", env, got, elsewhere)
		}
	}
}
