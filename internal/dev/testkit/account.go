package testkit

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// gitConfig reaches no network: a sandbox allows a protocol when it starts a server for it.
const gitConfig = `[user]
	name = Test User
	email = user@example.com
[init]
	defaultBranch = main
	templateDir = ~/.git-template
[advice]
	detachedHead = false
[gc]
	auto = 0
[maintenance]
	auto = false
[protocol "git"]
	allow = never
[protocol "http"]
	allow = never
[protocol "https"]
	allow = never
[protocol "ssh"]
	allow = never
`

// passedOn are the only variables of the host that a test's processes see.
var passedOn = []string{"GOCOVERDIR", "SYSTEMROOT", "COMSPEC", "PATHEXT"}

// NewAccount fills home with the settings of a user who has a fixed identity and an empty cache,
// and returns that user's whole environment.
func NewAccount(home string) ([]string, error) {
	// The template is git's own without the sample hooks, which are most of the cost of a small clone.
	for _, dir := range []string{".git-template/hooks", ".git-template/info", "tmp"} {
		if err := os.MkdirAll(filepath.Join(home, dir), 0o777); err != nil {
			return nil, err
		}
	}
	for name, text := range map[string]string{".gitconfig": gitConfig, ".git-template/info/exclude": "# Patterns to ignore.\n"} {
		if err := os.WriteFile(filepath.Join(home, name), []byte(text), 0o666); err != nil {
			return nil, err
		}
	}
	env := []string{
		"PATH=" + searchPath(),
		"HOME=" + home,
		"USERPROFILE=" + home,
		"LOCALAPPDATA=" + filepath.Join(home, ".cache"),
		"TMPDIR=" + filepath.Join(home, "tmp"),
		"LANG=C.UTF-8",
		"TZ=UTC",
		"GIT_CONFIG_NOSYSTEM=1",
		"GIT_EDITOR=true",
		// The terminal in which the tests were started is not the user's.
		"GIT_TERMINAL_PROMPT=0",
		"BRZ_EMAIL=Test User <user@example.com>",
	}
	for _, name := range passedOn {
		if value := hostValue(name); value != "" {
			env = append(env, name+"="+value)
		}
	}
	return env, nil
}

// Main runs a package's tests as a private user. Call it from TestMain where the code under test
// starts git itself and the tests are parallel; they then share one HOME and one cache.
func Main(m *testing.M) int {
	home, err := os.MkdirTemp("", "home")
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	defer os.RemoveAll(home)
	env, err := NewAccount(home)
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	become(env, func(name, value string) { _ = os.Setenv(name, value) })
	return m.Run()
}

// Isolate is New for a test whose code starts git itself: this process takes on the sandbox's
// environment until the test ends. Such a test cannot be parallel.
func Isolate(t testing.TB) *Sandbox {
	t.Helper()
	box := New(t)
	become(box.Env(), t.Setenv)
	return box
}

// become drops the host's settings that git, brz or we would obey, and sets those of env.
func become(env []string, setenv func(name, value string)) {
	for _, entry := range os.Environ() {
		name, _, _ := strings.Cut(entry, "=")
		for _, prefix := range []string{"GIT_", "BRZ_", "SCMPROJ_CACHE", "SCMPROJ_ACTIVE", "XDG_", "SSH_", "LC_"} {
			if strings.HasPrefix(name, prefix) {
				setenv(name, "") // so that t.Setenv restores it
				_ = os.Unsetenv(name)
			}
		}
	}
	for _, entry := range env {
		name, value, _ := strings.Cut(entry, "=")
		setenv(name, value)
	}
}
