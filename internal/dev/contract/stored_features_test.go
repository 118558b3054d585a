package contract

import (
	"fmt"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// format4Features has a directory for each of storedFeatures, with what the main archive of format 4 lacks.
const format4Features = "testdata/format-4-features.tar.gz"

// A storedFeature is how a workspace was made for an archive, and how its user goes on in it with today's binary.
type storedFeature struct {
	store func(*testkit.Sandbox)
	goOn  func(*testing.T, *testkit.Sandbox)
}

var storedFeatures = map[string]storedFeature{
	"bazaar":     {storeBazaar, goOnWithBazaar},
	"borrowed":   {storeBorrowed, goOnWithBorrowed},
	"carried":    {storeCarried, goOnWithCarried},
	"converted":  {storeConverted, goOnWithConverted},
	"killed":     {storeKilled, goOnAfterKill},
	"library":    {storeLibrary, goOnWithLibrary},
	"mirror":     {storeMirror, goOnWithMirror},
	"operations": {storeOperations, goOnWithOperations},
	"setup":      {storeSetup, goOnWithSetup},
	"submodules": {storeSubmodules, goOnWithSubmodules},
	"west":       {storeWest, goOnWithWest},
	"worktree":   {storeWorktree, goOnWithWorktree},
}

func TestTheFeaturesOfFormat4StillOpen(t *testing.T) {
	if isToBeStored(format4Features) {
		all := testkit.New(t)
		all.Must(".", "mkdir", "all")
		for name, feature := range storedFeatures {
			box := newUser(t)
			feature.store(box)
			all.Must("all", "mv", packable(box), name)
		}
		pack(all, format4Features, "all")
	}
	t.Parallel()
	for name, feature := range storedFeatures {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			feature.goOn(t, unpack(t, format4Features, "--strip-components=2", "./"+name))
		})
	}
}

// cloneShop clones a project of one component, engine, which has these settings.
func cloneShop(box *testkit.Sandbox, settings ...string) {
	pin := box.Upstream("engine").Import(testkit.Commit{Files: testkit.Files{"io.c": "one\n"}, Tags: []string{"v1"}})[0]
	box.Project("shop", testkit.Component{Name: "engine", Pin: pin, Settings: settings})
	box.Scmproj(".", "clone", storedURL).Expect(0)
}

// pullNewPin has plain git bring a pin at which the engine's io.c holds "two".
func pullNewPin(box *testkit.Sandbox, settings ...string) {
	box.Project("shop", testkit.Component{Name: "engine", Pin: box.Upstream("engine").Commit(testkit.Files{"io.c": "two\n"}), Settings: settings})
	box.Git("shop", "pull")
}

// undoAndRedo takes back the last operations in dir, lets check look, and does them again.
func undoAndRedo(t *testing.T, box *testkit.Sandbox, dir string, operations int, check func()) {
	t.Helper()
	stored := box.Fingerprint(dir)
	for range operations {
		box.Scmproj(dir, "undo").Expect(0)
	}
	check()
	for range operations {
		box.Scmproj(dir, "redo").Expect(0)
	}
	testkit.Same(t, "the changes after redo", stored.Diff(box.Fingerprint(dir)), "")
}

func storeOperations(box *testkit.Sandbox) {
	const copies = "copy = io.c -> io.c"
	cloneShop(box, copies)
	box.Scmproj("shop", "tag", "--all", "early").Expect(0)
	box.Scmproj("shop", "gc", "--days=0").Expect(0)
	pullNewPin(box, copies)
	box.Write("shop/io.c", "edited copy\n")
	box.Git("shop", "branch", "gone")
	box.Git(testkit.RemoteDir, "clone", "--bare", "engine.git", "moved.git")
	box.Git(testkit.RemoteDir+"/moved.git", "remote", "remove", "origin")
	for _, line := range []string{
		"checkout --force", "tag --all --message=Shipped shipped", "branch -D gone", "remote add fork server.invalid:fork/{COMPONENT}.git",
		"override engine url=server.invalid:moved.git", "checkout",
	} {
		box.Scmproj("shop", strings.Fields(line)...).Expect(0)
	}
}

func goOnWithOperations(t *testing.T, box *testkit.Sandbox) {
	undoAndRedo(t, box, "shop", 6, func() {
		testkit.Same(t, "the copy", box.Read("shop/io.c"), "edited copy\n")
		testkit.Same(t, "the engine's tags", box.Git("shop/libs/engine", "tag"), "early\nv1")
		testkit.Same(t, "the engine's remotes", box.Git("shop/libs/engine", "config", "--get-regexp", `^remote\..*url`), "remote.origin.url server.invalid:engine.git")
		box.Git("shop", "rev-parse", "--verify", "gone")
	})
	testkit.Same(t, "the tag", box.Git("shop/libs/engine", "show", "shipped:io.c"), "two")
}

func storeKilled(box *testkit.Sandbox) {
	cloneShop(box)
	pullNewPin(box)
	box.Write("shop/libs/engine/io.c", "mine\n")
	box.Write("shop/libs/engine/.git/hooks/post-checkout", "#!/bin/sh\nrm \"$0\"\nkill -9 $OUR_PID\n")
	box.Run("shop", "sh", "-c", "OUR_PID=$$ exec git-scmproj checkout --force").Expect(-1)
	// It lists processes by id, and a repair ends those.
	box.Write("shop/.git/scmproj/lock", "")
}

func goOnAfterKill(t *testing.T, box *testkit.Sandbox) {
	box.Scmproj("shop", "status").Says("interrupted")
	box.Scmproj("shop", "undo").Expect(0).Says("rolled back")
	testkit.Same(t, "the edited file", box.Read("shop/libs/engine/io.c"), "mine\n")
}

func storeWorktree(box *testkit.Sandbox) {
	cloneShop(box)
	box.Scmproj("shop", "worktree", "add", "../task").Expect(0)
	box.Write("task/libs/engine/idea", "idea\n")
	box.Scmproj("shop", "worktree", "remove", "--force", "../task").Expect(0)
}

func goOnWithWorktree(t *testing.T, box *testkit.Sandbox) {
	box.Scmproj("shop", "undo").Expect(0)
	box.Scmproj("task", "commit", "--include-untracked", "--message", "Idea").Expect(0)
	testkit.Same(t, "the file that was only in the worktree", box.Git("shop/libs/engine", "show", "task:idea"), "idea")
}

const setupCommand = `setup-command = echo ran >>"$HOME/runs"`

func storeSetup(box *testkit.Sandbox) {
	cloneShop(box, setupCommand)
	box.Write("shop/"+testkit.ConfigFile, strings.Replace(box.Read("shop/"+testkit.ConfigFile), "[project]\n", "[project]\n"+setupCommand+"\n", 1))
	box.Scmproj("shop", "trust", "--yes").Expect(0)
}

func goOnWithSetup(t *testing.T, box *testkit.Sandbox) {
	box.Scmproj("shop", "checkout").Expect(0)
	testkit.Same(t, "a step that had run ran again", box.Exists(".home/runs"), false)
	box.Upstream("engine").Commit(testkit.Files{"io.c": "two\n"})
	box.Scmproj("shop", "update").Expect(0)
	testkit.Same(t, "the runs of the trusted steps", box.Read(".home/runs"), "ran\nran\n")
}

func storeCarried(box *testkit.Sandbox) {
	cloneShop(box)
	box.Commit("shop/libs/engine", "Fix the read", testkit.Files{"io.c": "fixed\n"})
	box.Scmproj("shop", "patch", "carry", "engine").Expect(0)
	box.Scmproj("shop", "commit", "--message", "Carry a fix").Expect(0)
	box.Scmproj("shop", "publish").Expect(0)
}

func goOnWithCarried(t *testing.T, box *testkit.Sandbox) {
	box.Scmproj("shop", "status", "--check").Expect(0)
	box.Scmproj(".", "clone", storedURL, "second").Expect(0)
	testkit.Same(t, "the patched commit, made anew", box.Head("second/libs/engine"), box.Head("shop/libs/engine"))
}

// storeMirror also leaves marks: the second clone has its tags from the cache, and has met a remote with many refs.
func storeMirror(box *testkit.Sandbox) {
	cloneShop(box)
	box.Scmproj("shop", "mirror", box.Path("mirror")).Expect(0)
	box.Scmproj(".", "clone", storedURL, "second").Expect(0)
	engine, packed := box.Upstream("engine"), testkit.RemoteDir+"/engine.git/packed-refs"
	var reviews strings.Builder
	for tip, i := engine.Rev("main"), 0; i < 5000; i++ {
		fmt.Fprintf(&reviews, "%s refs/pull/%04d/head\n", tip, i)
	}
	box.Write(packed, reviews.String())
	box.Scmproj("shop", "update").Expect(0)
	box.Write(packed, testkit.Deleted)
}

func goOnWithMirror(t *testing.T, box *testkit.Sandbox) {
	box.With("SCMPROJ_CACHE=off").Scmproj(".", "clone", storedURL, "third", "--from-mirror", box.Path("mirror"), "--offline").Expect(0)
	testkit.Same(t, "the file from the mirror", box.Read("third/libs/engine/io.c"), "one\n")

	engine := box.Upstream("engine")
	moved := engine.Import(testkit.Commit{Files: testkit.Files{"io.c": "two\n"}, Tags: []string{"v1"}})[0]
	box.Scmproj("second", "update").Expect(0)
	testkit.Same(t, "the tag that came from the cache", box.Git("second/libs/engine", "rev-parse", "v1"), moved)
	trace := box.Scmproj("shop", "update", "--verbose").Expect(0).Says(" fetch ").Stderr
	testkit.Same(t, "the remote with many refs is asked for all of them", strings.Contains(trace, "protocol.version=0"), false)
	box.Scmproj("shop", "commit", "--message", "Update").Expect(0)
	box.Scmproj("shop", "mirror", box.Path("mirror")).Expect(0)
}

func storeLibrary(box *testkit.Sandbox) {
	box.Upstream("engine")
	box.Git(".", "clone", "server.invalid:engine.git")
	box.Scmproj("engine", "subscribe", "--maintain", "--test", "make check").Expect(0)
}

func goOnWithLibrary(t *testing.T, box *testkit.Sandbox) {
	undoAndRedo(t, box, "engine", 1, func() {
		testkit.Same(t, "it is subscribed", strings.Contains(box.Scmproj("engine", "subscribe").Stdout, "--maintain"), false)
	})
	box.Scmproj("engine", "subscribe").Expect(0).Says("--maintain", "make check")
}

// storeBorrowed takes a component over from Android's repo.
func storeBorrowed(box *testkit.Sandbox) {
	engine := box.Upstream("engine")
	box.Project("shop", testkit.Component{Name: "engine", Pin: engine.Rev("main")})
	box.Git(".", "clone", storedURL)
	box.RepoSync(testkit.Link, "shop", engine, "libs/engine")
	box.Git("shop/libs/engine", "remote", "set-url", "corp", "server.invalid:engine.git")
	box.Scmproj("shop", "checkout").Expect(0)
}

func goOnWithBorrowed(t *testing.T, box *testkit.Sandbox) {
	undoAndRedo(t, box, "shop", 1, func() { box.Must("shop", "test", "-L", "libs/engine/.git") })
}

// commitSubmodules adds a commit to shop in which .gitmodules lists just those.
func commitSubmodules(box *testkit.Sandbox, more testkit.Files, names ...string) {
	for _, name := range names {
		more[".gitmodules"] += fmt.Sprintf("[submodule %q]\n\tpath = %[1]s\n\turl = ../%[1]s.git\n", name)
		more[name] = testkit.Gitlink(box.Upstream(name).Rev("main"))
	}
	box.Upstream("shop").Commit(more)
}

func storeSubmodules(box *testkit.Sandbox) {
	commitSubmodules(box, testkit.Files{}, "engine", "net")
	box.Scmproj(".", "clone", storedURL).Expect(0)
	commitSubmodules(box, testkit.Files{"net": testkit.Deleted}, "engine", "lib")
	box.Scmproj("shop", "pull").Expect(0)
	box.Write("shop/engine/README", "mine\n")
	box.Scmproj("shop", "commit", "--all", "--message", "Work").Expect(0)
}

func goOnWithSubmodules(t *testing.T, box *testkit.Sandbox) {
	undoAndRedo(t, box, "shop", 2, func() { testkit.Same(t, "the submodules' files", readmesOfSubmodules(box), "mine\nnet") })
}

func readmesOfSubmodules(box *testkit.Sandbox) string {
	return box.Git("shop", "submodule", "--quiet", "foreach", "cat README")
}

func storeConverted(box *testkit.Sandbox) {
	commitSubmodules(box, testkit.Files{}, "engine")
	box.Git(".", "clone", "--recurse-submodules", storedURL)
	box.Scmproj("shop", "import").Expect(0)
}

func goOnWithConverted(t *testing.T, box *testkit.Sandbox) {
	undoAndRedo(t, box, "shop", 1, func() { testkit.Same(t, "the submodule's file", readmesOfSubmodules(box), "engine") })
}

func storeWest(box *testkit.Sandbox) {
	publish := func(text string) {
		pin := box.Upstream("engine").Commit(testkit.Files{"io.c": text})
		box.Upstream("shop").Commit(testkit.Files{"west.yml": "manifest:\n  projects:\n    - {name: engine, url: 'server.invalid:engine.git', revision: " + pin + "}\n"})
	}
	publish("one\n")
	box.Scmproj(".", "clone", storedURL, "west", "--manifest", "west.yml").Expect(0)
	publish("two\n")
	box.Scmproj("west", "pull").Expect(0)
}

func goOnWithWest(t *testing.T, box *testkit.Sandbox) {
	undoAndRedo(t, box, "west", 1, func() {
		testkit.Same(t, "the file at west's own branch", box.Git("west/engine", "show", "manifest-rev:io.c"), "one")
	})
}

func storeBazaar(box *testkit.Sandbox) {
	brz, branch := box.Bazaar(), testkit.RemoteDir+"/engine"
	pin := brz.Commit(branch, "Start", testkit.Files{"io.c": "one\n"})
	brz.Must(branch, "tag", "v1")
	shop := box.Project("shop", testkit.Component{Name: "engine", URL: "../engine", Pin: pin, Settings: []string{"vcs = bzr"}})
	box.Scmproj(".", "clone", shop.Dir).Expect(0)
	box.Write("shop/libs/engine/io.c", "mine\n")
	box.Scmproj("shop", "stash").Expect(0)
}

func goOnWithBazaar(t *testing.T, box *testkit.Sandbox) {
	testkit.Need(t, "brz")
	box.Scmproj("shop", "undo").Expect(0).Says("Undid the stash")
	box.Scmproj("shop", "redo").Expect(0)
	box.Scmproj("shop", "stash", "pop").Expect(0)
	testkit.Same(t, "the stashed file", box.Read("shop/libs/engine/io.c"), "mine\n")
}
