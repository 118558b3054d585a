package proc

import (
	"os"
	"path/filepath"
	"strings"
)

// NoneWorkIn reports whether it is certain that no git or Breezy process is at work in dir, so that
// a lock file there must be stale.
func NoneWorkIn(dir string) bool {
	dir, err := filepath.EvalSymlinks(dir)
	processes, _ := filepath.Glob("/proc/[0-9]*")
	if err != nil || len(processes) == 0 {
		return false
	}
	for _, process := range processes {
		comm, _ := os.ReadFile(process + "/comm")
		name := strings.TrimSpace(string(comm))
		if name != "git" && name != "brz" && name != "bzr" {
			continue
		}
		// git changes to the root of the tree before it takes a lock.
		if cwd, _ := os.Readlink(process + "/cwd"); cwd == dir || strings.HasPrefix(cwd, dir+"/.git") {
			return false
		}
	}
	return true
}
