//go:build unix

package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// installedWorkspace returns a user who has run install-manual, and has a workspace in "shop".
func installedWorkspace(t *testing.T) *testkit.Sandbox {
	t.Helper()
	box := testkit.New(t)
	shop := box.Project("shop",
		testkit.Component{Name: "engine", Pin: box.Upstream("engine").Commit(nil), Settings: []string{"subsets = runtime"}})
	box.Scmproj(".", "clone", shop.Dir).Expect(0)
	box.Scmproj(".", "install-manual", filepath.Join(box.Home, ".local")).Expect(0)
	return box.With("XDG_DATA_HOME="+filepath.Join(box.Home, ".local", "share"), "TERM=xterm")
}

func TestTabCompletesInTheRealShells(t *testing.T) {
	const bashCompletion = "/usr/share/bash-completion/bash_completion"
	for _, shell := range []struct{ name, flag, setUp string }{
		{"bash", "--norc", "source " + bashCompletion},
		{"zsh", "-f", "bindkey -e; fpath+=(~/.local/share/zsh/site-functions); autoload compinit; compinit -u -D"},
		{"fish", "--private", "set fish_autosuggestion_enabled 0"},
	} {
		t.Run(shell.name, func(t *testing.T) {
			t.Parallel()
			testkit.Need(t, shell.name)
			if _, err := os.Stat(bashCompletion); err != nil && shell.name == "bash" {
				testkit.Need(t, "bash-completion")
			}
			box := installedWorkspace(t)
			// fish would otherwise read every man page, in the background.
			box.Write(filepath.Join(box.Home, ".local/share/fish/generated_completions/none"), "")
			cmd := box.Command("shop", shell.name, shell.flag, "-i")
			terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 50, Cols: 200})
			box.Check(err)
			defer func() { _, _, _ = terminal.Close(), cmd.Process.Kill(), cmd.Wait() }()
			go drain(terminal)
			enter(t, box, terminal, shell.setUp+"; echo ready")
			for typed, completed := range map[string]string{
				"git scmproj snaps":                 "git scmproj snapshot",
				"git scmproj checkout --keep-g":     "git scmproj checkout --keep-going",
				"git scmproj checkout eng":          "git scmproj checkout engine",
				"git scmproj status libs/e":         "git scmproj status libs/engine",
				"git scmproj checkout --subset run": "git scmproj checkout --subset runtime",
				"git-scmproj remove eng":            "git-scmproj remove engine",
			} {
				// Ctrl-A and Ctrl-E turn the completed line into one that prints itself.
				if got := enter(t, box, terminal, typed+"\t\x01echo \x05"); got != completed {
					t.Errorf("%q and Tab gave %q, want %q", typed, got, completed)
				}
			}
		})
	}
}

func drain(terminal *os.File) {
	for buffer := make([]byte, 4096); ; {
		if _, err := terminal.Read(buffer); err != nil {
			return
		}
	}
}

// enter types a line, and returns what its last command printed.
func enter(t *testing.T, box *testkit.Sandbox, terminal *os.File, keys string) string {
	t.Helper()
	answer := box.Path("answer")
	box.Check(os.RemoveAll(answer))
	_, err := terminal.WriteString(keys + " > ../answer\r")
	box.Check(err)
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		if data, _ := os.ReadFile(answer); strings.HasSuffix(string(data), "\n") {
			return strings.TrimSpace(string(data))
		}
	}
	t.Fatalf("the shell did not answer %q", keys)
	return ""
}

func TestGitShowsTheManPages(t *testing.T) {
	t.Parallel()
	testkit.Need(t, "man")
	box := installedWorkspace(t)
	reader := box.With("MANPATH="+filepath.Join(box.Home, ".local/share/man"), "MANPAGER=cat", "MANOPT=--warnings", "MANWIDTH=100")
	for _, args := range [][]string{{"scmproj", "--help"}, {"help", "scmproj"}} {
		if shown := reader.Run(".", "git", args...).Expect(0).Says("GIT-SCMPROJ(1)", "checkout", "--dry-run"); shown.Stderr != "" {
			t.Errorf("git %s: %s", args, shown.Stderr)
		}
	}
	reader.Run(".", "man", "git-scmproj-checkout").Expect(0).Says("git scmproj checkout --rebase libs/engine")
}
