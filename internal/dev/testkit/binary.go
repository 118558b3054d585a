package testkit

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"

	"github.com/gofrs/flock"
)

// hostDir and hostTempDir are read before any test changes them.
var (
	hostDir, _  = os.Getwd()
	hostTempDir = os.TempDir()
)

// Binary returns the path of git-scmproj, built from this checkout once per test process, unless
// SCMPROJ_TEST_BINARY names one. Its directory is first on every sandbox's PATH.
func Binary(t T) string {
	t.Helper()
	if err := buildOnce(); err != nil {
		t.Fatalf("building git-scmproj: %v", err)
	}
	return binaryPath()
}

// UseBinary does what SCMPROJ_TEST_BINARY does. Call it before any sandbox is made.
func UseBinary(path string) {
	hostEnvironment = append(hostEnvironment, "SCMPROJ_TEST_BINARY="+path)
}

// binaryPath is the same for each run from one checkout, so that go links only after a change.
func binaryPath() string {
	if given := hostValue("SCMPROJ_TEST_BINARY"); given != "" {
		return given
	}
	checkout := sha256.Sum256([]byte(moduleRoot()))
	name := "git-scmproj"
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(hostTempDir, fmt.Sprintf("git-scmproj-tests-%d-%x", os.Getuid(), checkout[:6]), name)
}

var buildOnce = sync.OnceValue(func() error {
	if hostValue("SCMPROJ_TEST_BINARY") != "" {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(binaryPath()), 0o700); err != nil {
		return err
	}
	lock := flock.New(binaryPath() + ".lock")
	if err := lock.Lock(); err != nil {
		return err
	}
	defer lock.Close()

	build := exec.Command("go", "build", "-buildvcs=false", "-o", binaryPath(), "./cmd/git-scmproj")
	build.Dir, build.Env = moduleRoot(), hostEnvironment
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, out)
	}
	return dependOnSources()
})

// dependOnSources lists each source directory. go test notes that, and so does not reuse a result
// once the binary would differ.
func dependOnSources() error {
	return filepath.WalkDir(moduleRoot(), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != moduleRoot() && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		return err
	})
}

var moduleRoot = sync.OnceValue(func() string {
	for dir := hostDir; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	return hostDir
})
