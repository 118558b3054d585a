package contract

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/testkit"
)

// stored is a workspace, its remotes and its cache, as the first release left them. It is never
// written again: a new format gets an archive and a test of its own.
const (
	stored    = "testdata/format-1.tar.gz"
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

func TestAWorkspaceOfFormat1StillOpens(t *testing.T) {
	testkit.Need(t, "tar")
	archive, err := filepath.Abs(stored)
	if _, missing := os.Stat(archive); *update && missing != nil {
		storeWorkspace(t, archive)
	}
	box := newUser(t)
	box.Check(err)
	box.Must(".", "tar", "--no-same-owner", "-xzf", archive)
	box.Scmproj(".", "clone", "--offline", storedURL, "second").Expect(0)

	var status storedStatus
	box.Scmproj("shop", "status", "--json").Expect(0).Decode(&status)
	if c := status.Components; len(c) != 2 || c[0].State != "ok" || c[0].Dirty || c[1].State != "ok" || len(status.DroppedPins) != 1 {
		t.Errorf("the status is %+v", status)
	}
	box.Scmproj("shop", "subscribe").Expect(0).Says("stable")
	box.Scmproj("shop", "patch", "list", "lib").Expect(0).Says("fix", "testing")

	box.Scmproj("shop", "undo").Expect(0).Says("returned")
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
	box.Scmproj(".", "clone", storedURL, "fills-the-cache").Expect(0)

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
	box.Must(".", "tar", "--owner=0", "--group=0", "--numeric-owner", "--hard-dereference", "-czf", archive, "shop", "cache", testkit.RemoteDir)
}
