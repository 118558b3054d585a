package contract

import (
	"os"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// Each archive holds a workspace, its remotes and its cache, as the release that brought in that format
// of the state directory left them. It is never written again: a new format gets an archive of its own.
const (
	format1 = "testdata/format-1.tar.gz"
	format2 = "testdata/format-2.tar.gz"
	format3 = "testdata/format-3.tar.gz"
	format4 = "testdata/format-4.tar.gz"
)

type storedStatus struct {
	Components []struct {
		State string
		Dirty bool
	}
	DroppedPins []struct{ Component string }
}

func TestAWorkspaceOfFormat1StillOpens(t *testing.T) {
	t.Parallel()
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
	t.Parallel()
	box := unpack(t, format1)
	box.Check(os.Rename(box.Path("shop/.git/scmproj/undo"), box.Path("shop/.git/scmproj/journal")))
	box.Scmproj("shop", "status").Says("interrupted")
	box.Scmproj("shop", "undo").Expect(0).Says("rolled back")
	expectBeforeCheckout(t, box)
}

func TestTheUndoStepOfFormat1WaitsBelowLaterOperations(t *testing.T) {
	t.Parallel()
	box := unpack(t, format1)
	box.Scmproj("shop", "move", "engine", "engine").Expect(0)
	box.Scmproj("shop", "undo").Expect(0).Says("Undid the move")
	box.Scmproj("shop", "undo").Expect(0).Says("Undid the checkout")
	expectBeforeCheckout(t, box)
}

// The archive holds a project in a subdirectory, as a release left it that took such a root for no
// part of a repository. Its last command dropped net, which was parked.
func TestAProjectInASubdirectoryOfFormat2StillOpens(t *testing.T) {
	t.Parallel()
	box := unpack(t, "testdata/format-2-subdirectory.tar.gz")
	box.Scmproj("mono/app", "history").Expect(0).Says("checkout", "remove")
	box.Scmproj("mono/app", "undo").Expect(0).Says("Undid the remove")
	if !box.Exists("mono/app/net/.git") {
		t.Error("net did not come back")
	}
	if status := box.Git("mono", "status", "--porcelain"); status != "" {
		t.Errorf("git status shows:\n%s", status)
	}
}

func TestAWorkspaceOfFormat2StillOpens(t *testing.T) {
	t.Parallel()
	expectStoredHistory(t, unpack(t, format2))
}

func TestAWorkspaceOfFormat3StillOpens(t *testing.T) {
	t.Parallel()
	box := unpack(t, format3)
	box.Scmproj("shop", "history").Expect(0).Says("put on mine: libs/engine")
	expectStoredHistory(t, box)
}

// The archive also holds, in topics, a stash and a rebase that has stopped.
func TestAWorkspaceOfFormat4StillOpens(t *testing.T) {
	if isToBeStored(format4) {
		storeFormat4(t)
	}
	t.Parallel()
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
