package testkit_test

import (
	"crypto/rand"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/loopback"
)

func TestServersFetchAndPush(t *testing.T) {
	servers := map[string]func(*testkit.Sandbox) string{
		"http": func(box *testkit.Sandbox) string { return box.ServeHTTP(loopback.HTTPOptions{}).URL },
		"ssh":  func(box *testkit.Sandbox) string { return box.ServeSSH().URL },
	}
	for name, serve := range servers {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			box := testkit.New(t)
			engine := box.Upstream("engine")
			var noise strings.Builder
			for noise.Len() < 8*loopback.Midway {
				noise.WriteString(rand.Text())
			}
			engine.Commit(testkit.Files{"big": noise.String()})
			proxy := box.Proxy(serve(box), loopback.Reset, loopback.ResetMidway)

			box.Run(".", "git", "clone", proxy.URL+"/engine.git").Expect(128)
			box.Run(".", "git", "clone", proxy.URL+"/engine.git").Expect(128)
			box.Git(".", "clone", proxy.URL+"/engine.git")
			mine := box.Commit("engine", "Add a file", testkit.Files{"new": "text\n"})
			box.Git("engine", "push")
			if got := engine.Rev("main"); got != mine {
				t.Errorf("the upstream is at %s, want %s", got, mine)
			}
		})
	}
}

func TestSandboxReachesOnlyWhatItServes(t *testing.T) {
	t.Parallel()
	box := testkit.New(t)
	box.Upstream("engine")
	server := testkit.New(t).ServeHTTP(loopback.HTTPOptions{})
	box.Run(".", "git", "ls-remote", server.URL+"/engine.git").Expect(128).Says("not allowed")
}
