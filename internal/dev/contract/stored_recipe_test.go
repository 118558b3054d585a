package contract

import (
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// storeFormat4 is how that archive was made.
func storeFormat4(t *testing.T) {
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

	pack(box, format4, packable(box))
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
