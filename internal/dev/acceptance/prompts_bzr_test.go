//go:build unix

package acceptance

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func TestBreezyAsksForALoginOnTheTerminal(t *testing.T) {
	t.Parallel()
	box := testkit.New(t)
	pin := box.Bazaar().Commit(testkit.RemoteDir+"/engine", "Start", testkit.Files{"io.c": "one\n"})
	branches := http.FileServer(http.Dir(box.Path(testkit.RemoteDir)))
	server := httptest.NewServer(http.HandlerFunc(func(out http.ResponseWriter, in *http.Request) {
		if user, password, _ := in.BasicAuth(); user == "me" && password == "s3cret" {
			branches.ServeHTTP(out, in)
			return
		}
		out.Header().Set("WWW-Authenticate", `Basic realm="test"`)
		out.WriteHeader(http.StatusUnauthorized)
	}))
	defer server.Close()
	engine := testkit.Component{Name: "engine", URL: server.URL + "/engine", Pin: pin, Settings: []string{"vcs = bzr"}}
	box.Git(".", "clone", box.Project("shop", engine).Dir)
	box.Scmproj("shop", "checkout").Expect(1).Says("asks for a user name", "on a terminal")

	prompts, shown := onTerminal(t, box, "shop", map[string]string{"username: ": "me", "password: ": "s3cret"}, "checkout")
	if len(prompts) != 2 || strings.Contains(shown, "s3cret") {
		t.Fatalf("the prompts were %q, want one pair and no password shown:\n%s", prompts, shown)
	}
	box.Scmproj("shop", "status", "--check").Expect(0)
}
