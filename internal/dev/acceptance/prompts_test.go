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

// onTerminal runs the binary on a terminal, and types the answer to each prompt. It returns the prompts in order.
func onTerminal(t *testing.T, box *testkit.Sandbox, dir string, answers map[string]string, args ...string) (prompts []string, shown string) {
	t.Helper()
	cmd := box.With("TERM=xterm", "GIT_TERMINAL_PROMPT=1").Command(dir, testkit.Binary(t), args...)
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: 80})
	box.Check(err)
	defer terminal.Close()
	defer time.AfterFunc(testkit.Patience, func() { _ = cmd.Process.Kill() }).Stop()

	line := ""
	for letter := make([]byte, 1); ; {
		if _, err := terminal.Read(letter); err != nil {
			break
		}
		line += string(letter)
		for prompt, answer := range answers {
			if strings.Contains(line, prompt) && strings.HasSuffix(line, ": ") {
				shown, prompts, line = shown+line, append(prompts, prompt), ""
				_, err = terminal.WriteString(answer + "\n")
				box.Check(err)
			}
		}
	}
	if shown += line; cmd.Wait() != nil {
		t.Fatalf("%s ended with %v, and showed:\n%s", args, cmd.ProcessState, shown)
	}
	return prompts, shown
}

// Prompts that overlapped would get each other's answers, and the server would refuse them.
func TestPromptsComeOneAtATimeAndOnceForAServer(t *testing.T) {
	t.Parallel()
	box := testkit.New(t)
	var components []testkit.Component
	for _, names := range [][]string{{"engine", "net", "manual"}, {"art", "fonts"}} {
		server := box.ServeHTTP(loopback.HTTPOptions{User: "me", Password: "s3cret"})
		for _, name := range names {
			components = append(components, testkit.Component{Name: name, URL: server.URL + "/" + name + ".git", Pin: box.Upstream(name).Rev("main")})
		}
	}
	box.Git(".", "clone", box.Project("shop", components...).Dir)

	prompts, shown := onTerminal(t, box, "shop", map[string]string{"Username for": "me", "Password for": "s3cret"}, "checkout", "-j5", "-v")
	if got := strings.Join(prompts, ""); got != strings.Repeat("Username forPassword for", 2) || strings.Contains(shown, "s3cret") {
		t.Errorf("the prompts were %q, want one pair for each server and no password shown:\n%s", prompts, shown)
	}
	box.Scmproj("shop", "status", "--check").Expect(0)
}

func TestARebaseCanAskForTheSigningKeysPassphrase(t *testing.T) {
	t.Parallel()
	testkit.NeedGitSince(t, "2.34")
	box := testkit.New(t)
	box.Must(".", testkit.Need(t, "ssh-keygen"), "-q", "-t", "ed25519", "-a", "1", "-N", "sesame", "-f", "key")
	shop := box.Project("shop")
	box.Git(".", "clone", shop.Dir)
	box.Commit("shop", "Mine", testkit.Files{"mine": "1"})
	shop.Commit(testkit.Files{"theirs": "1"})
	for key, value := range map[string]string{"gpg.format": "ssh", "user.signingKey": box.Path("key"), "commit.gpgSign": "true"} {
		box.Config(key, value)
	}
	answers := map[string]string{"Enter passphrase": "sesame"}
	if prompts, _ := onTerminal(t, box, "shop", answers, "pull", "--dry-run"); len(prompts) > 0 {
		t.Errorf("a dry run asked %q", prompts)
	}
	if prompts, _ := onTerminal(t, box, "shop", answers, "pull"); len(prompts) != 1 || !strings.Contains(box.Git("shop", "cat-file", "commit", "HEAD"), "gpgsig") {
		t.Errorf("the prompts were %q, want one and a signed commit", prompts)
	}
}

func TestAPrePushHookCanAskThoughOurOutputIsPiped(t *testing.T) {
	t.Parallel()
	box := testkit.New(t)
	shop := box.Project("shop")
	box.Git(".", "clone", shop.Dir)
	mine := box.Commit("shop", "Mine", testkit.Files{"mine": "1"})
	box.Write("shop/.git/hooks/pre-push", "#!/bin/sh\nprintf 'Push it: ' >/dev/tty; read answer </dev/tty; test \"$answer\" = y\n")
	onTerminal(t, box, "shop", map[string]string{"Push it": "y"}, "run", "--root", "git scmproj publish </dev/null 2>&1 | cat")
	if shop.Rev("main") != mine {
		t.Error("it was not pushed")
	}
}
