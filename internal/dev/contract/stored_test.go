package contract

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// Each archive holds a workspace, its remotes and its cache, as the release that brought in that format
// of the state directory left them. It is never written again: a new format gets an archive of its own.
const (
	format1   = "testdata/format-1.tar.gz"
	format2   = "testdata/format-2.tar.gz"
	format3   = "testdata/format-3.tar.gz"
	format4   = "testdata/format-4.tar.gz"
	storedURL = "server.invalid:shop.git"
)

type storedStatus struct {
	Components []struct {
		State string
		Dirty bool
	}
	DroppedPins []struct{ Component string }
}

// newUser returns a user whose "ssh" runs git's server in the sandbox. The URLs, and so the cache's
// keys, then hold no path or port.
func newUser(t *testing.T) *testkit.Sandbox {
	t.Helper()
	box := testkit.New(t)
	box.Write("local-ssh", "#!/bin/sh\ncd \"$(dirname \"$0\")/"+testkit.RemoteDir+"\" && eval \"git ${2#git-}\"\n")
	box.Config("protocol.ssh.allow", "always")
	return box.With("SCMPROJ_CACHE="+box.Path("cache"), "GIT_SSH="+box.Path("local-ssh"), "GIT_SSH_VARIANT=simple")
}

func unpack(t *testing.T, archive string) *testkit.Sandbox {
	t.Helper()
	testkit.Need(t, "tar")
	box := newUser(t)
	archive, err := filepath.Abs(archive)
	box.Check(err)
	box.Must(".", "tar", "--no-same-owner", "-xzf", archive)
	return box
}

func TestAWorkspaceOfFormat1StillOpens(t *testing.T) {
	box := unpack(t, format1)
	box.Scmproj(".", "clone", "--offline", storedURL, "second").Expect(0)

	var status storedStatus
	box.Scmproj("shop", "status", "--json").Expect(0).Decode(&status)
	if c := status.Components; len(c) != 2 || c[0].State != "ok" || c[0].Dirty || c[1].State != "ok" || len(status.DroppedPins) != 1 {
		t.Errorf("the status is %+v", status)
	}
	box.Scmproj("shop", "subscribe").Expect(0).Says("stable")
	box.Scmproj("shop", "patch", "list", "lib").Expect(0).Says("fix", "testing")

	if format := box.Read("shop/.git/scmproj/format"); format != "1\n" {
		t.Errorf("only reading changed the format to %q", format)
	}

	// This also gives the workspace what the first release did not, such as the file for search tools.
	box.Scmproj("shop", "checkout").Expect(0)
	checkedOut := box.Fingerprint("shop")
	box.Scmproj("shop", "history").Expect(0).Says("checkout")
	box.Scmproj("shop", "undo").Expect(0).Says("returned")
	expectBeforeCheckout(t, box)
	box.Scmproj("shop", "redo").Expect(0)
	if diff := checkedOut.Diff(box.Fingerprint("shop")); diff != "" {
		t.Errorf("after redo:\n%s", diff)
	}
}

// Format 1 ended a change by renaming its journal, so this is a checkout that was killed at the last moment.
func TestAJournalOfFormat1IsRolledBack(t *testing.T) {
	box := unpack(t, format1)
	box.Check(os.Rename(box.Path("shop/.git/scmproj/undo"), box.Path("shop/.git/scmproj/journal")))
	box.Scmproj("shop", "status").Says("interrupted")
	box.Scmproj("shop", "undo").Expect(0).Says("rolled back")
	expectBeforeCheckout(t, box)
}

func TestTheUndoStepOfFormat1WaitsBelowLaterOperations(t *testing.T) {
	box := unpack(t, format1)
	box.Scmproj("shop", "move", "engine", "engine").Expect(0)
	box.Scmproj("shop", "undo").Expect(0).Says("Undid the move")
	box.Scmproj("shop", "undo").Expect(0).Says("Undid the checkout")
	expectBeforeCheckout(t, box)
}

// The archive holds a project in a subdirectory, as a release left it that took such a root for no
// part of a repository. Its last command dropped net, which was parked.
func TestAProjectInASubdirectoryOfFormat2StillOpens(t *testing.T) {
	box := unpack(t, "testdata/format-2-subdirectory.tar.gz")
	box.Scmproj("mono/app", "history").Expect(0).Says("checkout", "remove")
	box.Scmproj("mono/app", "undo").Expect(0).Says("Undid the remove")
	if !files.Exists(box.Path("mono/app/net/.git")) {
		t.Error("net did not come back")
	}
	if status := box.Git("mono", "status", "--porcelain"); status != "" {
		t.Errorf("git status shows:\n%s", status)
	}
}

func TestAWorkspaceOfFormat2StillOpens(t *testing.T) {
	expectStoredHistory(t, unpack(t, format2))
}

func TestAWorkspaceOfFormat3StillOpens(t *testing.T) {
	box := unpack(t, format3)
	box.Scmproj("shop", "history").Expect(0).Says("put on mine: libs/engine")
	expectStoredHistory(t, box)
}

// The archive also holds, in topics, a stash and a rebase that has stopped.
func TestAWorkspaceOfFormat4StillOpens(t *testing.T) {
	if _, missing := os.Stat(format4); *update && missing != nil {
		storeWorkspace(t, format4)
	}
	box := unpack(t, format4)
	expectStoredHistory(t, box)

	box.Scmproj("topics", "status").Expect(0).Says("has stopped")
	box.Write("topics/libs/engine/io.c", "settled\n")
	box.Scmproj("topics", "stage", "libs/engine").Expect(0)
	box.Scmproj("topics", "rebase", "--continue").Expect(0)
	box.Scmproj("topics", "stash", "pop").Expect(0)
	if settled, stashed := box.Git("topics/libs/engine", "show", "topic:io.c"), box.Read("topics/libs/lib/idea"); settled != "settled" || stashed != "idea\n" {
		t.Errorf("the topic holds %q, and the stash held %q", settled, stashed)
	}
	box.Scmproj("topics", "history").Expect(0).Says("added the remote fork", "deleted gone")
}

func storeTopics(box *testkit.Sandbox) {
	box.Scmproj(".", "clone", storedURL, "topics").Expect(0)
	box.Scmproj("topics", "remote", "add", "fork", "server.invalid:fork/{COMPONENT}.git").Expect(0)
	box.Git("topics", "branch", "gone")
	box.Scmproj("topics", "branch", "-D", "gone").Expect(0)
	box.Scmproj("topics", "switch", "--create", "topic").Expect(0)
	box.Write("topics/libs/engine/io.c", "topic\n")
	box.Scmproj("topics", "commit", "--all", "--message", "Topic").Expect(0)
	box.Scmproj("topics", "switch", "--create", "other", "--from", "main").Expect(0)
	box.Write("topics/libs/engine/io.c", "other\n")
	box.Scmproj("topics", "commit", "--all", "--message", "Other").Expect(0)
	box.Scmproj("topics", "publish").Expect(0)
	box.Scmproj("topics", "switch", "topic").Expect(0)
	box.Write("topics/libs/lib/idea", "idea\n")
	box.Scmproj("topics", "stash", "--include-untracked").Expect(0)
	box.Scmproj("topics", "rebase", "other").Expect(1).Says("has stopped")
}

func expectStoredHistory(t *testing.T, box *testkit.Sandbox) {
	t.Helper()
	box.Scmproj("shop", "history").Expect(0).Says("clone", "publish", "move (undone)", "commit (undone)")
	box.Scmproj("shop", "redo").Expect(0).Says("Redid the commit")
	if committed := box.Git("shop/libs/engine", "show", "HEAD:io.c"); committed != "on disk" {
		t.Errorf("the commit holds %q", committed)
	}
	box.Scmproj("shop", "undo").Expect(0)
	if staged := box.Git("shop/libs/engine", "show", ":io.c"); staged != "staged" {
		t.Errorf("the index holds %q", staged)
	}
	box.Git("shop/libs/engine", "reset", "--hard")
	box.Scmproj("shop", "undo").Expect(0).Says("returned")
	expectBeforeCheckout(t, box)
}

func expectBeforeCheckout(t *testing.T, box *testkit.Sandbox) {
	t.Helper()
	for file, want := range map[string]string{"libs/engine/io.c": "mine\n", "libs/net/built.o": "object\n", "io.c": "one\n"} {
		if got := box.Read("shop/" + file); got != want {
			t.Errorf("after undo, %s holds %q, want %q", file, got, want)
		}
	}
	// Only a remembered revision tells that the engine is stale, and not moved back on purpose.
	box.Scmproj("shop", "snapshot", "--dry-run").Expect(0).Says("libs/engine: kept its pin")
}

// storeWorkspace leaves something in every kind of state, and packs it up.
func storeWorkspace(t *testing.T, archive string) {
	box := newUser(t)
	box.Config("core.logAllRefUpdates", "false")
	upstream := box.Upstream("engine")
	engine := testkit.Component{Name: "engine", Pin: upstream.Commit(testkit.Files{"io.c": "one\n"}), Settings: []string{"copy = io.c -> io.c"}}
	net := testkit.Component{Name: "net", Pin: box.Upstream("net").Commit(testkit.Files{".gitignore": "*.o\n"})}
	lib := testkit.Component{Name: "lib", Pin: box.Upstream("lib").Commit(nil)}
	box.Git(box.Upstream("lib").Dir, "branch", "stable")
	box.Project("shop", engine, lib, net)
	box.Scmproj(".", "clone", storedURL).Expect(0)
	box.Scmproj("shop", "subscribe", "lib", "stable").Expect(0)
	box.Commit("shop/libs/lib", "Fix a fault", testkit.Files{"fix": "fixed\n"})
	box.Scmproj("shop", "patch", "send", "lib", "--name", "fix").Expect(0)
	box.Scmproj("shop", "patch", "request", "lib", "fix", "--to", "tester@example.com").Expect(0)

	// Both sides move the engine's pin, and the merge drops one.
	box.Git("shop", "switch", "-c", "mine")
	theirs := engine
	theirs.Pin = upstream.Import(testkit.Commit{Branch: "side", From: "main", Files: testkit.Files{"side": "x\n"}})[0]
	box.Commit("shop", "Take the side branch", testkit.ProjectFiles(theirs, lib, net))
	engine.Pin = upstream.Commit(testkit.Files{"io.c": "two\n"})
	box.Project("shop", engine, lib)
	box.Git("shop", "switch", "main")
	box.Git("shop", "pull")
	box.Git("shop", "merge", "--no-edit", "mine")

	box.Write("shop/libs/engine/io.c", "mine\n")
	box.Write("shop/libs/net/built.o", "object\n")
	box.Scmproj("shop", "checkout", "--force").Expect(0)
	box.Scmproj("shop", "publish").Expect(0)
	box.Scmproj("shop", "move", "engine", "engine").Expect(0)
	box.Scmproj("shop", "undo").Expect(0)
	box.Write("shop/libs/engine/io.c", "staged\n")
	box.Git("shop/libs/engine", "add", "io.c")
	box.Write("shop/libs/engine/io.c", "on disk\n")
	box.Git("shop", "switch", "-C", "mine")
	box.Scmproj("shop", "commit", "--all", "--message", "Work").Expect(0)
	box.Scmproj("shop", "undo").Expect(0)
	storeTopics(box)

	box.Check(filepath.WalkDir(box.Dir, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(name, box.Home) {
			return err
		}
		if strings.HasSuffix(name, ".sample") {
			return os.Remove(name)
		}
		if strings.Contains(box.Read(name), box.Dir) {
			t.Errorf("%s holds the workspace's own path", name)
		}
		return nil
	}))
	archive, err := filepath.Abs(archive)
	box.Check(err)
	box.Must(".", "tar", "--owner=0", "--group=0", "--numeric-owner", "--hard-dereference", "-czf", archive, "shop", "topics", "cache", testkit.RemoteDir)
}
