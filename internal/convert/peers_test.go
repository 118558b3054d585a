package convert_test

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// In these tests the real tool fills the directory "theirs", and import fills "ws". Then every branch
// moves on, and the tool fills "again" from what export --exact gives.

var sample = flag.Int("sample", 8, "how many entries of a corpus manifest the real tools clone; 0 is all")

func sampleOf(entries [][]string) [][]string {
	if *sample == 0 {
		return entries
	}
	return entries[:min(*sample, len(entries))]
}

// A forge stands for github.com.
type forge struct {
	*testkit.Sandbox
	branches map[*testkit.Upstream]string
}

func newForge(t *testing.T) forge {
	t.Parallel()
	box := testkit.New(t)
	box.MapURL("https://github.com/", box.Path(testkit.RemoteDir)+"/")
	box.Config("protocol.file.allow", "always")
	return forge{box, map[*testkit.Upstream]string{}}
}

// host makes a repository whose branch, which is not its default, has two commits. It returns the first, which is tagged 1.10.
func (f forge) host(name, branch string, files testkit.Files) string {
	upstream := f.EmptyUpstream(name)
	f.branches[upstream] = branch
	return upstream.Import(
		testkit.Commit{Branch: branch, Files: testkit.Files{"name": name}, Tags: []string{"1.10"}},
		testkit.Commit{Branch: branch, Message: "Tip", Files: files},
		testkit.Commit{From: ":1", Message: "Default"},
	)[0]
}

func (f forge) moveOn() {
	for upstream, branch := range f.branches {
		upstream.Import(testkit.Commit{Branch: branch, Message: "Later"})
	}
}

// heads returns the commit of each repository below dir, by path.
func (f forge) heads(dir string) map[string]string {
	heads := map[string]string{}
	for dotGit := range strings.FieldsSeq(f.Must(dir, "find", ".", "-mindepth", "2", "-name", ".git", "-not", "-path", "./app/*")) {
		path := strings.TrimSuffix(strings.TrimPrefix(dotGit, "./"), "/.git")
		heads[path] = f.Head(dir + "/" + path)
	}
	return heads
}

func (f forge) expectSame(t *testing.T, dir string, count int) {
	t.Helper()
	theirs := f.heads("theirs")
	if expectHeads(t, f.Sandbox, dir, theirs); len(theirs) != count || len(f.heads(dir)) != count {
		t.Errorf("want %d repositories; theirs has %v, and %s has %v", count, theirs, dir, f.heads(dir))
	}
}

func TestSameCommitsAsGitSubmodule(t *testing.T) {
	f := newForge(t)
	entries := sampleOf(matches(`\[submodule .*\s+path = (.*)\s+url = \.\./(.*)\.git[^[]*`, f.Read(testkit.Corpus(t, "gitmodules", "boost.gitmodules"))))
	files := testkit.Files{}
	for _, m := range entries {
		files[".gitmodules"] += m[0]
		files[m[1]] = testkit.Gitlink(f.host("boostorg/"+m[2], "develop", nil))
	}
	f.Upstream("boostorg/boost").Commit(files)
	for _, dir := range []string{"theirs", "ws"} {
		f.Git(".", "clone", "-q", "https://github.com/boostorg/boost.git", dir)
	}
	f.Git("theirs", "submodule", "-q", "update", "--init")
	importInto(f.Sandbox, ".gitmodules")
	f.expectSame(t, "ws", len(entries))

	f.moveOn()
	f.Commit("ws", "Convert", nil)
	f.Scmproj("ws", "export", "--to", "gitmodules", "--apply").Expect(0)
	f.Commit("ws", "Convert back", nil)
	f.Git("ws", "push", "-q")
	f.Git(".", "clone", "-q", "--recurse-submodules", "https://github.com/boostorg/boost.git", "again")
	f.expectSame(t, "again", len(entries))
}

func TestSameCommitsAsVcstool(t *testing.T) {
	testkit.Need(t, "vcs")
	f := newForge(t)
	entries := sampleOf(matches(`  \S+:\n +type: git\n +url: https://github.com/(.*)\.git\n +version: (.*)\n`, f.Read(testkit.Corpus(t, "repos", "ros2.repos"))))
	var manifest strings.Builder
	for _, m := range entries {
		manifest.WriteString(m[0])
		f.host(m[1], m[2], nil)
	}
	pin := f.host("more", "next", nil)
	versions := []string{pin, pin[:9], `"1.10"`, "tags/1.10", "heads/next", `""`}
	for i, version := range versions {
		fmt.Fprintf(&manifest, "  more/%d: {type: git, url: \"https://github.com/more.git\", version: %s}\n", i, version)
	}
	vcsImport := func(dir, manifest string) {
		f.Write(dir+"/in.repos", manifest)
		f.Must(dir, "vcs", "import", "--input", "in.repos")
	}
	vcsImport("theirs", "repositories:\n"+manifest.String())
	importInto(f.Sandbox, "../theirs/in.repos")
	f.expectSame(t, "ws", len(entries)+len(versions))

	f.moveOn()
	vcsImport("again", f.Scmproj("ws", "export", "--to", "repos", "--exact").Expect(0).Stdout)
	f.expectSame(t, "again", len(entries)+len(versions))

	// What vcstool has cloned is adopted as it is.
	f.Scmproj("theirs", "import", "--offline").Expect(0).Says("adopted")
	f.expectSame(t, "ws", len(entries)+len(versions))
}

func TestSameCommitsAsWest(t *testing.T) {
	testkit.Need(t, "west")
	f := newForge(t)
	supplyZephyr(f.Sandbox, "zephyrproject-rtos", "main")
	f.host("zephyrproject-rtos/CMSIS_6", "v6", nil)
	f.Upstream("zephyrproject-rtos/hal_nordic")
	f.Upstream("zephyrproject-rtos/hal_stm32")
	pin := f.host("more", "master", testkit.Files{
		".gitmodules": "[submodule \"a\"]\npath = a\nurl = ../inner.git\n[submodule \"b\"]\npath = b\nurl = ../inner.git\n",
		"a":           testkit.Gitlink(f.Upstream("inner").Rev("main")),
		"b":           testkit.Gitlink(f.Upstream("inner").Rev("main")),
	})
	var manifest strings.Builder
	manifest.WriteString(f.Read(testkit.Corpus(t, "west", "example-application", "west.yml")))
	for i, keys := range []string{
		"revision: " + pin, `revision: "1.10", clone-depth: 1`, "path: no/submodules", "submodules: [{path: b}]", "submodules: true", "groups: [idle]",
	} {
		fmt.Fprintf(&manifest, "    - {name: more%d, url: \"https://github.com/more.git\", %s}\n", i, keys)
	}
	const repositories = 4 + 5 + 3
	westUpdate := func(dir, manifest string) {
		f.Write(dir+"/app/west.yml", manifest)
		f.Must(dir, "west", "init", "-l", "app")
		f.Must(dir, "west", "update")
	}
	westUpdate("theirs", manifest.String()+"  group-filter: [-idle]\n")
	importInto(f.Sandbox, "../theirs/app/west.yml")
	f.expectSame(t, "ws", repositories)

	f.moveOn()
	westUpdate("again", f.Scmproj("ws", "export", "--to", "west", "--exact").Expect(0).Stdout)
	f.expectSame(t, "again", repositories)

	// What west has cloned is adopted as it is, and its imports are read from there.
	f.With("SCMPROJ_CACHE=off").Scmproj("theirs/modules", "import").Expect(0).Says("adopted")
	f.expectSame(t, "ws", repositories)
}
