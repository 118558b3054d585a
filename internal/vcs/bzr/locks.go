package bzr

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Locks implements vcs.Tree. A lock is a directory. One whose holder died on this machine is left
// out, since Breezy takes it over.
func (r *Repository) Locks() []string {
	var locks []string
	for _, part := range []string{"checkout", "branch", "repository"} {
		held := r.control(part + "/lock/held")
		if files.Exists(held) && !holderIsDead(held) {
			locks = append(locks, held)
		}
	}
	return locks
}

// whoLocked explains a lock that Breezy gave up waiting for. url is the remote in use, if any.
func (r *Repository) whoLocked(url string) error {
	if locks := r.Locks(); len(locks) > 0 {
		return &vcs.LockError{Files: locks}
	}
	return refusal.New(errLocked.Error(), "if none is running: brz break-lock "+refusal.Word(repourl.Mask(cmp.Or(url, r.dir))))
}

func holderIsDead(held string) bool {
	info, _ := files.Read(filepath.Join(held, "info"))
	holder := map[string]string{}
	for line := range strings.Lines(string(info)) {
		key, value, _ := strings.Cut(line, ":")
		holder[key] = strings.Trim(value, " '\r\n")
	}
	host, _ := os.Hostname()
	pid, err := strconv.Atoi(holder["pid"])
	// Breezy does not trust a name that many machines have.
	if err != nil || pid <= 0 || holder["hostname"] != host || host == "localhost" {
		return false
	}
	process, err := os.FindProcess(pid)
	if err != nil {
		return true
	}
	defer func() { _ = process.Release() }()
	return errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
