package gitdir

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// KeptRefs is where the refs lie that keep objects for undo and redo.
const KeptRefs = "refs/scmproj/kept/"

// Locks lists, by their absolute paths, the lock files that would stop a move or a fetch, here and
// in the submodules.
func (d Dirs) Locks() []string {
	locks := locksIn(d.Common)
	if d.Own != d.Common {
		ofMainTree := []string{filepath.Join(d.Common, "index.lock"), filepath.Join(d.Common, "HEAD.lock"), filepath.Join(d.Common, "ORIG_HEAD.lock")}
		locks = slices.DeleteFunc(locks, func(lock string) bool { return slices.Contains(ofMainTree, lock) })
		locks = append(locks, locksIn(d.Own)...)
	}
	for _, dir := range OfSubmodules(d.Own) {
		locks = append(locks, locksIn(dir)...)
	}
	return locks
}

func locksIn(gitDir string) []string {
	var locks []string
	for _, name := range [...]string{
		"index", "HEAD", "ORIG_HEAD", "AUTO_MERGE", "config", "config.worktree", "packed-refs", "shallow",
		"info/sparse-checkout", "reftable/tables.list",
	} {
		if lock := filepath.Join(gitDir, name+".lock"); files.Exists(lock) {
			locks = append(locks, lock)
		}
	}
	// git writes this one while it holds packed-refs.lock, and refuses to go on if it is there.
	if leftover := filepath.Join(gitDir, "packed-refs.new"); files.Exists(leftover) {
		locks = append(locks, leftover)
	}
	kept := filepath.Join(gitDir, KeptRefs)
	_ = filepath.WalkDir(filepath.Join(gitDir, "refs"), func(path string, _ fs.DirEntry, _ error) error {
		// These grow with the history of operations, and no move or fetch locks them.
		if path == kept {
			return filepath.SkipDir
		}
		if strings.HasSuffix(path, ".lock") && !strings.HasSuffix(path, ".new.lock") {
			locks = append(locks, path)
		}
		return nil
	})
	return locks
}
