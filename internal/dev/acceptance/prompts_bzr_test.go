//go:build unix

package acceptance

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func TestBreezyAsksForALoginOnTheTerminal(t *testing.T) {
	t.Parallel()
	box := testkit.New(t).With("TERM=xterm")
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

	cmd := box.Command("shop", testkit.Binary(t), "checkout")
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: 80})
	box.Check(err)
	defer terminal.Close()
	defer time.AfterFunc(2*time.Minute, func() { _ = cmd.Process.Kill() }).Stop()

	var screen strings.Builder
	for letter := make([]byte, 1); ; {
		if _, err := terminal.Read(letter); err != nil {
			break
		}
		screen.Write(letter)
		for prompt, answer := range map[string]string{"username: ": "me\n", "password: ": "s3cret\n"} {
			if strings.HasSuffix(screen.String(), prompt) {
				_, err = terminal.WriteString(answer)
				box.Check(err)
			}
		}
	}
	shown := screen.String()
	if err := cmd.Wait(); err != nil || strings.Contains(shown, "s3cret") || strings.Count(shown, "password: ") != 1 {
		t.Fatalf("the checkout ended with %v, and showed:\n%s", err, shown)
	}
	box.Scmproj("shop", "status", "--check").Expect(0)
}
