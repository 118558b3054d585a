package convert_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// In these tests nothing is converted. The real tool looks after "theirs" and we after "ws", while upstream moves on.

func TestBoostAsItIs(t *testing.T) {
	f := newForge(t)
	const url, count = "https://github.com/boostorg/boost.git", 172
	list := f.Read(testkit.Corpus(t, "gitmodules", "boost.gitmodules"))
	entries := matches(`\[submodule .*\s+path = (.*)\s+url = \.\./(.*)\.git`, list)
	files, want := testkit.Files{".gitmodules": list}, map[string]string{}
	for _, m := range entries {
		// The gitlink is not the tip of any branch.
		want[m[1]] = f.host("boostorg/"+m[2], "develop", nil)
		files[m[1]] = testkit.Gitlink(want[m[1]])
	}
	if len(want) != count {
		t.Fatalf("boost.gitmodules names %d submodules, want %d", len(want), count)
	}
	root := f.Upstream("boostorg/boost")
	root.Commit(files)
	expectAlike := func() {
		t.Helper()
		theirs, ours := f.Git("theirs", "submodule", "status"), f.Git("ws", "submodule", "status")
		if theirs != ours {
			t.Fatalf("git submodule status says in theirs:\n%s\nand in ours:\n%s", theirs, ours)
		}
		got := map[string]string{}
		// A line starts with a space if the submodule is at its gitlink.
		for _, m := range matches(`(?m)^ (\w+) (\S+)`, ours) {
			got[m[2]] = m[1]
		}
		if !maps.Equal(got, want) {
			t.Fatalf("git submodule status says:\n%s\nwant %v", ours, want)
		}
		if changes := f.Git("ws", "status", "--porcelain", "--ignored"); changes != "" || f.Head("ws") != root.Rev("main") {
			t.Fatalf("the root is at %s, and git status says:\n%s", f.Head("ws"), changes)
		}
	}

	f.Git(".", "clone", "-q", url, "theirs")
	f.Git("theirs", "submodule", "-q", "update", "--init", "--jobs=4")
	f.Scmproj(".", "clone", url, "ws").Expect(0)
	expectAlike()

	// Gitlinks move to a new commit, or to one that is on another branch.
	moved := testkit.Files{}
	for i := 0; i < count; i += 9 {
		path, upstream := entries[i][1], f.EmptyUpstream("boostorg/"+entries[i][2])
		want[path] = upstream.Import(testkit.Commit{Branch: []string{"develop", "main"}[i%2], Files: testkit.Files{"news": path}})[0]
		moved[path] = testkit.Gitlink(want[path])
	}
	root.Commit(moved)
	f.Git("theirs", "pull", "-q")
	f.Git("theirs", "submodule", "-q", "update")
	f.Scmproj("ws", "pull").Expect(0)
	expectAlike()
}

func TestWestReleasesAsTheyAre(t *testing.T) {
	testkit.Need(t, "west")
	f := newForge(t)
	f.Sandbox = f.With("PYTHONDONTWRITEBYTECODE=1")
	first := map[string]string{}
	for _, name := range []string{"cmsis", "hal", "old", "new", "fs", "crypto", "tools", "blocked"} {
		first[name] = f.host("org/"+name, "next", testkit.Files{"tip": name})
	}
	manifest := func(projects ...string) testkit.Files {
		return testkit.Files{"west.yml": "manifest:\n  remotes: [{name: org, url-base: \"https://github.com/org\"}]\n  defaults: {remote: org}\n" +
			"  group-filter: [-idle]\n  projects:\n    - {" + strings.Join(projects, "}\n    - {") + "}\n"}
	}
	pinned := func(name, path string) string {
		return fmt.Sprintf("name: %s, path: %s, revision: %q", name, path, first[name])
	}
	// The application imports zephyr, which imports boot. It overrides cmsis, and blocks one project.
	boot, zephyr, app := f.EmptyUpstream("org/boot"), f.EmptyUpstream("org/zephyr"), f.EmptyUpstream("org/app")
	release := func(tag string, ofBoot []string, ofZephyr ...string) {
		id := boot.Commit(manifest(ofBoot...))
		zephyr.Import(testkit.Commit{Tags: []string{tag}, Files: manifest(append(ofZephyr,
			"name: cmsis, path: modules/cmsis, revision: next", pinned("blocked", "blocked"), pinned("tools", "tools")+", groups: [idle]",
			fmt.Sprintf("name: boot, revision: %q, import: {path-prefix: loader}", id))...)})
		app.Commit(manifest("name: zephyr, revision: "+tag+", import: {name-blocklist: [blocked]}", pinned("cmsis", "own/cmsis")))
	}
	expectAlike := func(paths ...string) {
		t.Helper()
		list := func(dir string) string { return f.Must(dir, "west", "list", "--format={name} {path} {revision} {sha}") }
		if theirs, ours := list("theirs"), list("ws"); theirs != ours {
			t.Fatalf("west list says in theirs:\n%s\nand in ours:\n%s", theirs, ours)
		}
		// west leaves the trees of dropped and moved projects behind, so only those that it lists count.
		want := map[string]string{}
		for _, path := range append(paths, "zephyr", "own/cmsis", "loader/boot") {
			want[path] = f.Head("theirs/" + path)
		}
		if got := f.heads("ws"); !maps.Equal(got, want) || len(matches(`\n`, list("ws"))) != len(want) {
			t.Fatalf("we have %v, want %v; west lists:\n%s", got, want, list("ws"))
		}
		if f.Head("ws/app") != app.Rev("main") {
			t.Fatal("the manifest's repository is not at its tip")
		}
		f.Must("ws", "west", "compare", "--exit-code", "--ignore-branches")
	}
	update := func() {
		f.Git("theirs/app", "pull", "-q")
		f.Must("theirs", "west", "update")
		f.Scmproj("ws", "pull").Expect(0)
	}

	release("v1", []string{pinned("crypto", "crypto")}, pinned("hal", "modules/hal"), pinned("old", "modules/old"), pinned("fs", "modules/fs"))
	f.Must(".", "west", "init", "-m", "https://github.com/org/app", "theirs")
	f.Must("theirs", "west", "update")
	f.Scmproj(".", "clone", "https://github.com/org/app", "ws", "--manifest", "west.yml").Expect(0)
	expectAlike("loader/crypto", "modules/hal", "modules/old", "modules/fs")

	// One project is added, one dropped, one gets another path, and one a tag for its id.
	release("v2", []string{"name: crypto, revision: next"},
		`name: hal, path: modules/hal, revision: "1.10"`, pinned("new", "modules/new"), pinned("fs", "subsys/fs"))
	update()
	expectAlike("loader/crypto", "modules/hal", "modules/new", "subsys/fs")

	// The dropped one returns at a new commit, one passes from boot's manifest to zephyr's, and branches have moved.
	f.moveOn()
	first["old"] = f.EmptyUpstream("org/old").Rev("next")
	release("v3", []string{pinned("new", "new")},
		"name: hal, path: modules/hal, revision: next", pinned("old", "modules/old"), pinned("crypto", "modules/crypto"))
	update()
	expectAlike("loader/new", "modules/hal", "modules/old", "modules/crypto")
}
