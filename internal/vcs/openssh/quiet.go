package openssh

import (
	"os"
	"path/filepath"
	"strings"
)

const wantsPassword = "ssh: the server asks for a password"

// askpass answers for a user who is not there. ssh takes no answer for an empty password, and sends that, so
// the only way to spare the login is to end ssh. With a terminal of its own, as under sshpass, that is asked.
const askpass = `#!/bin/sh
if (: </dev/tty) 2>/dev/null; then
	printf %s "$1" >/dev/tty
	IFS= read -r answer </dev/tty && printf '%s\n' "$answer"
	exit
fi
case $1 in
*passphrase* | *"Enter PIN"* | *yes/no* | *"user presence"*) exit 1 ;;
esac
echo '` + wantsPassword + `' >&2
kill $PPID
`

// Quiet returns the environment in which ssh neither asks nor tries an empty password, even if a wrapper or
// ProxyJump starts it. OpenSSH before 8.4 does not heed it: see InBatchMode. Call done once ssh has ended.
func Quiet() (env []string, done func()) {
	noWindow := []string{"SSH_ASKPASS_REQUIRE=never"}
	dir, err := os.MkdirTemp("", "git-scmproj-")
	if err != nil {
		return noWindow, func() {}
	}
	program, done := filepath.Join(dir, "askpass"), func() { _ = os.RemoveAll(dir) }
	if os.WriteFile(program, []byte(askpass), 0o700) != nil {
		return noWindow, done
	}
	return []string{"SSH_ASKPASS=" + program, "SSH_ASKPASS_REQUIRE=force"}, done
}

// InBatchMode adds to a line for the shell the option that keeps it from asking. It reports false if the
// program is not known to take one.
func InBatchMode(command string) (string, bool) {
	if strings.ContainsAny(command, ";|&#\n") {
		return command, false
	}
	program, _, _ := strings.Cut(strings.TrimSpace(command), " ")
	if program != "" && strings.ContainsAny(program[:1], `"'`) {
		program, _, _ = strings.Cut(strings.TrimSpace(command)[1:], program[:1])
	}
	switch strings.TrimSuffix(strings.ToLower(program[strings.LastIndexAny(program, `/\`)+1:]), ".exe") {
	case "ssh":
		return command + " -o BatchMode=yes", true
	case "plink":
		return command + " -batch", true
	}
	return command, false
}

// UserHasAskpass reports whether ssh, with no terminal, would ask through a program that the user chose.
func UserHasAskpass() bool {
	require, hasDisplay := os.Getenv("SSH_ASKPASS_REQUIRE"), os.Getenv("DISPLAY")+os.Getenv("WAYLAND_DISPLAY") != ""
	return os.Getenv("SSH_ASKPASS") != "" && (require == "force" || hasDisplay && require != "never")
}
