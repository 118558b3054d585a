package testkit

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// T is what this package needs of a test. *testing.T, *testing.B and *rapid.T all have it.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
	Skipf(format string, args ...any)
}

// hostEnvironment is the environment from before any test changed it.
var hostEnvironment = os.Environ()

func hostValue(name string) string { return valueIn(hostEnvironment, name) }

// valueIn returns the last value that env gives a variable, which is the one that a process sees.
func valueIn(env []string, name string) (value string) {
	for _, entry := range env {
		if key, rest, _ := strings.Cut(entry, "="); strings.EqualFold(key, name) {
			value = rest
		}
	}
	return value
}

// Need returns the path of a program. Without it the test is skipped, or fails if CI is true.
func Need(t T, program string) string {
	t.Helper()
	path, found := findIn(searchPath(), program)
	if !found {
		lacks(t, program+" is not installed")
	}
	return path
}

// Corpus returns a path in the directory of real manifests that SCMPROJ_CORPUS names. Without it
// the test is skipped, or fails if CI is true.
func Corpus(t T, elem ...string) string {
	t.Helper()
	dir := hostValue("SCMPROJ_CORPUS")
	if dir == "" {
		lacks(t, "SCMPROJ_CORPUS does not name a directory of real manifests")
	}
	if !filepath.IsAbs(dir) {
		dir = filepath.Join(moduleRoot(), dir)
	}
	path := filepath.Join(dir, filepath.Join(elem...))
	if _, err := os.Stat(path); err != nil {
		lacks(t, "the corpus is incomplete: "+err.Error())
	}
	return path
}

func lacks(t T, reason string) {
	t.Helper()
	if hostValue("CI") == "true" {
		t.Fatalf("%s, and CI skips no test", reason)
	}
	t.Skipf("%s", reason)
}

// searchPath is the PATH of a sandbox. It has the same git as the host's. The system's directories
// come next, because Debian's brz and vcs break when another Python is found before the system's.
func searchPath() string {
	dirs := []string{filepath.Dir(binaryPath())}
	if git, found := findIn(hostValue("PATH"), "git"); found {
		dirs = append(dirs, filepath.Dir(git))
	}
	dirs = append(dirs, "/usr/bin", "/usr/sbin", hostValue("PATH"))
	return strings.Join(dirs, string(os.PathListSeparator))
}

func findIn(path, program string) (string, bool) {
	for _, dir := range filepath.SplitList(path) {
		if found, err := exec.LookPath(filepath.Join(dir, program)); err == nil {
			return found, true
		}
	}
	return "", false
}

// HasGitSince reports whether the tests' git is of that version, such as 2.54, or a later one. CI runs them with
// the newest too.
func HasGitSince(version string) bool {
	return slices.Compare(gitVersion(), majorAndMinor(version)) >= 0
}

// NeedGitSince skips the test with an older git, in CI too. Any git does for "".
func NeedGitSince(t T, version string) {
	t.Helper()
	if !HasGitSince(version) {
		t.Skipf("it takes git %s", version)
	}
}

var gitVersion = sync.OnceValue(func() []int {
	program, _ := findIn(searchPath(), "git")
	said, _ := exec.Command(program, "version").Output()
	return majorAndMinor(strings.TrimPrefix(string(said), "git version "))
})

func majorAndMinor(version string) []int {
	numbers := make([]int, 2)
	_, _ = fmt.Sscanf(version, "%d.%d", &numbers[0], &numbers[1])
	return numbers
}
