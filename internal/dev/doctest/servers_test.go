package doctest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/forges"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/gerrit"
	"github.com/scmproj/git-scmproj/internal/forge"
)

func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == gerrit.HookName {
		gerrit.Hook(os.Stdin, os.Stdout, os.Stderr)
		return
	}
	m.Run()
}

// withGerritHook tells a script where the program is that answers pushes as Gerrit does.
func withGerritHook(box *testkit.Sandbox) *testkit.Sandbox {
	self, err := os.Executable()
	box.Check(err)
	return box.With("GERRIT_HOOK=" + self)
}

// moveToForge puts the repositories of shop.sh on a forge, clones ~/shop from there, and returns the forge's URL.
func moveToForge(t *testing.T, box *testkit.Sandbox) string {
	server, err := forges.StartStandIn(forge.GitHub, t.TempDir(), box.Env())
	box.Check(err)
	t.Cleanup(server.Close)
	token, err := server.AddUser("team")
	box.Check(err)
	for _, name := range []string{"shop", "engine", "net", "manual"} {
		box.Check(server.Host("team/"+name, filepath.Join(box.Home, "server", name+".git")))
	}
	box.Config("protocol.http.allow", "always")
	box.Config("credential.helper", "store")
	box.Config("scmproj."+server.URL()+".forge", string(server.Kind()))
	box.Write(filepath.Join(box.Home, ".git-credentials"), strings.Replace(server.URL(), "://", "://team:"+token+"@", 1)+"\n")
	box.Check(os.RemoveAll(filepath.Join(box.Home, "shop")))
	box.Scmproj(box.Home, "clone", server.URL()+"/team/shop.git").Expect(0)
	return server.URL()
}
