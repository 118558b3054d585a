package acceptance

import (
	"os"
	"path"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// An oddity is a kind of repository that go-git cannot open, or would misread.
type oddity struct {
	// sinceGit is the first version that has it.
	sinceGit string
	// init holds options for making the upstreams, and env is for everything after that.
	init, env []string
	// convert changes a clone.
	convert func(box *testkit.Sandbox, dir string)
}

func byCommands(commands ...string) func(*testkit.Sandbox, string) {
	return func(box *testkit.Sandbox, dir string) {
		for _, command := range commands {
			box.Git(dir, strings.Fields(command)...)
		}
	}
}

var oddities = map[string]oddity{
	"SHA-256":        {init: []string{"--object-format=sha256"}, convert: byCommands()},
	"reftable":       {sinceGit: "2.45", env: []string{"GIT_DEFAULT_REF_FORMAT=reftable"}, convert: byCommands()},
	"worktreeConfig": {convert: byCommands("config core.repositoryFormatVersion 1", "config extensions.worktreeConfig true", "config --worktree core.abbrev 9")},
	"split index":    {convert: byCommands("config core.splitIndex true", "update-index --split-index")},
	"index 4":        {convert: byCommands("update-index --index-version 4")},
	"skipHash":       {sinceGit: "2.40", convert: byCommands("config index.skipHash true", "update-index --force-write-index")},
	"sparse index":   {sinceGit: "2.32", convert: byCommands("sparse-checkout init --cone --sparse-index", "sparse-checkout set src .bzrmeta")},
	"packed":         {convert: byCommands("gc --quiet", "commit-graph write --reachable", "multi-pack-index write")},
	"alternates": {convert: func(box *testkit.Sandbox, dir string) {
		objects := box.Path(dir, ".git/objects")
		box.Check(os.Rename(objects, aside(box, dir)))
		box.Write(path.Join(objects, "info/alternates"), aside(box, dir)+"\n")
	}},
	"separate git directory": {convert: func(box *testkit.Sandbox, dir string) {
		box.Git(dir, "init", "--separate-git-dir", aside(box, dir))
	}},
	"linked worktree": {convert: func(box *testkit.Sandbox, dir string) {
		box.Check(os.Rename(box.Path(dir), aside(box, dir)))
		box.Git(aside(box, dir), "checkout", "--detach")
		box.Git(aside(box, dir), "worktree", "add", box.Path(dir), "main")
	}},
}

func aside(box *testkit.Sandbox, dir string) string { return box.Path(path.Base(dir) + "-aside") }

// TestUnusualRepositories tells one story with each oddity in both the root and a component.
func TestUnusualRepositories(t *testing.T) {
	t.Parallel()
	for name, odd := range oddities {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			testkit.NeedGitSince(t, odd.sinceGit)
			odd.tellStory(t, testkit.New(t).With(odd.env...))
		})
	}
}

func (odd oddity) tellStory(t *testing.T, box *testkit.Sandbox) {
	const dir = "shop/libs/engine"
	expect := func(when string, want componentStatus) {
		t.Helper()
		want.Name, want.Path, want.Branch = "engine", "libs/engine", "main"
		if got := statusOf(box, "shop")[want.Path]; got != want {
			t.Fatalf("%s, status says %+v, want %+v", when, got, want)
		}
		if changes := box.Git("shop", "status", "--porcelain", "libs"); changes != "" {
			t.Fatalf("%s, git status in the root says:\n%s", when, changes)
		}
	}
	engine := box.EmptyUpstream("engine", odd.init...)
	old := engine.Commit(testkit.Files{"src/io.c": "one\n", "docs/guide": "one\n"})
	box.EmptyUpstream("shop", odd.init...)
	box.Git(".", "clone", box.Project("shop", testkit.Component{Name: "engine", Pin: old}).Dir)
	odd.convert(box, "shop")
	box.Scmproj("shop", "checkout").Expect(0)
	odd.convert(box, dir)
	box.Scmproj("shop", "checkout").Expect(0)
	expect("at first", componentStatus{Head: old, State: "ok"})

	newer := engine.Commit(testkit.Files{"src/io.c": "two\n", "docs/guide": "two\n"})
	box.Project("shop", testkit.Component{Name: "engine", Pin: newer})
	box.Git("shop", "pull", "--ff-only")
	box.Write(dir+"/src/io.c", "own\n")
	expect("after a pull", componentStatus{Head: old, State: "unfetched", Dirty: true})
	before := box.Fingerprint("shop")
	box.Scmproj("shop", "checkout").Expect(1).Says("src/io.c")
	box.Scmproj("shop", "checkout", "--force").Expect(0)
	expect("after the checkout", componentStatus{Head: newer, State: "ok"})
	box.Scmproj("shop", "undo").Expect(0)
	expectSame(t, "undo gives back the state before", before, box.Fingerprint("shop"))

	box.Scmproj("shop", "checkout", "--force").Expect(0)
	mine := box.Commit(dir, "My work", testkit.Files{"src/mine.c": "text\n"})
	expect("after a commit", componentStatus{Head: mine, State: "ahead", Unpublished: 1})
	box.Scmproj("shop", "snapshot").Expect(0)
	expect("after the snapshot", componentStatus{Head: mine, State: "ok", Unpublished: 1})

	box.Scmproj("shop", "move", "engine", "core").Expect(0)
	if head, changes := box.Head("shop/core"), box.Git("shop/core", "status", "--porcelain"); head != mine || changes != "" {
		t.Errorf("the moved component is at %s, and git status says %q", head, changes)
	}
}
