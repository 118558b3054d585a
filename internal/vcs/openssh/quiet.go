package openssh

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
)

const wantsPassword, wantsPassphrase = "ssh: the server asks for a password", "ssh: a key needs its passphrase"

// askpass answers for a user who is not there. ssh takes no answer for an empty password, and sends that, so
// the only way to spare the login is to end ssh. With a terminal of its own, as under sshpass, that is asked.
const askpass = `#!/bin/sh
if (: </dev/tty) 2>/dev/null; then
	printf %s "$1" >/dev/tty
	IFS= read -r answer </dev/tty && printf '%s\n' "$answer"
	exit
fi
case $1 in
*yes/no* | *"user presence"*) exit 1 ;;
*passphrase* | *"Enter PIN"*)
	test "$SCMPROJ_ASKS_LATER" = true || exit 1
	echo '` + wantsPassphrase + `' >&2 ;;
*) echo '` + wantsPassword + `' >&2 ;;
esac
kill $PPID
`

// A Silence keeps ssh from asking, and from trying an empty password, even if a wrapper or ProxyJump starts it.
type Silence struct {
	Env []string
	// IsSure is false where only InBatchMode spares the empty password.
	IsSure bool
	dir    string
}

// Silence is for one run, after which End is called. If the user can be asked later, a key with a passphrase
// ends ssh too: the next key may be another account's.
func (c *Client) Silence(ctx context.Context, runner *proc.Runner, asksLater bool) Silence {
	s := Silence{Env: []string{"SSH_ASKPASS_REQUIRE=never"}}
	if runtime.GOOS == "windows" {
		return s
	}
	s.dir, _ = os.MkdirTemp("", "git-scmproj-")
	program := filepath.Join(s.dir, "askpass")
	if s.dir == "" || os.WriteFile(program, []byte(askpass), 0o700) != nil {
		return s
	}
	// The directory may not allow programs to run.
	if _, err := exec.LookPath(program); err != nil {
		return s
	}
	c.asking.Do(func() {
		out, _ := runner.Run(context.WithoutCancel(ctx), proc.Command{Name: "ssh", Args: []string{"-V"}})
		c.heedsAskpass = versionIn(string(out.Stderr)).heedsAskpass()
	})
	s.Env, s.IsSure = []string{"SSH_ASKPASS=" + program, "SSH_ASKPASS_REQUIRE=force", "SCMPROJ_ASKS_LATER=" + strconv.FormatBool(asksLater)}, c.heedsAskpass
	return s
}

// End removes what the Silence needed.
func (s Silence) End() {
	if s.dir != "" {
		_ = os.RemoveAll(s.dir)
	}
}

// InBatchMode adds to a line for the shell the option that keeps it from asking. It reports false if the
// program is not known to take one.
func InBatchMode(command string) (string, bool) {
	program := programOf(command)
	switch strings.TrimSuffix(strings.ToLower(program[strings.LastIndexAny(program, `/\`)+1:]), ".exe") {
	case "ssh":
		return command + " -o BatchMode=yes", true
	case "plink":
		return command + " -batch", true
	}
	return command, false
}

// programOf returns the first word of a line for the shell, or "" if the line is more than one command.
func programOf(command string) string {
	if strings.ContainsAny(command, ";|&#\n") {
		return ""
	}
	program, _, _ := strings.Cut(strings.TrimSpace(command), " ")
	if program != "" && strings.ContainsAny(program[:1], `"'`) {
		program, _, _ = strings.Cut(strings.TrimSpace(command)[1:], program[:1])
	}
	return program
}

// CanAsk reports whether ssh could ask the user: on the terminal, or through a program that they chose.
func CanAsk(runner *proc.Runner) bool {
	require, hasDisplay := os.Getenv("SSH_ASKPASS_REQUIRE"), os.Getenv("DISPLAY")+os.Getenv("WAYLAND_DISPLAY") != ""
	return runner.Interactive || os.Getenv("SSH_ASKPASS") != "" && (require == "force" || hasDisplay && require != "never")
}
