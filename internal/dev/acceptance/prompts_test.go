//go:build unix

package acceptance

import (
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/loopback"
)

// Prompts that overlapped would get each other's answers, and the server would refuse them.
func TestPromptsComeOneAtATime(t *testing.T) {
	t.Parallel()
	box := testkit.New(t).With("TERM=xterm")
	server := box.ServeHTTP(loopback.HTTPOptions{User: "me", Password: "s3cret"})
	var components []testkit.Component
	for _, name := range []string{"engine", "net", "manual"} {
		components = append(components, testkit.Component{Name: name, URL: server.URL + "/" + name + ".git", Pin: box.Upstream(name).Rev("main")})
	}
	box.Git(".", "clone", box.Project("shop", components...).Dir)

	cmd := box.Command("shop", testkit.Binary(t), "checkout", "-j3")
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: 80})
	box.Check(err)
	defer terminal.Close()
	defer time.AfterFunc(2*time.Minute, func() { _ = cmd.Process.Kill() }).Stop()

	var screen, prompts []string
	line := ""
	for letter := make([]byte, 1); ; {
		if _, err := terminal.Read(letter); err != nil {
			break
		}
		line += string(letter)
		for prompt, answer := range map[string]string{"Username": "me\n", "Password": "s3cret\n"} {
			if strings.Contains(line, prompt+" for '") && strings.HasSuffix(line, "': ") {
				screen, prompts, line = append(screen, line), append(prompts, prompt), ""
				_, err = terminal.WriteString(answer)
				box.Check(err)
			}
		}
	}
	shown := strings.Join(append(screen, line), "")
	if err := cmd.Wait(); err != nil || strings.Contains(shown, "s3cret") {
		t.Fatalf("the checkout ended with %v, and showed:\n%s", err, shown)
	}
	if got := strings.Join(prompts, ""); got != strings.Repeat("UsernamePassword", len(components)) {
		t.Errorf("the prompts were %q, want one pair for each component", prompts)
	}
	box.Scmproj("shop", "status", "--check").Expect(0)
}
