package gitdir

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// Underway names the operation that the user has not finished, or returns "". It cannot see a
// single cherry-pick or revert in a repository whose refs are a reftable.
func (d Dirs) Underway() string {
	for _, sign := range [...]struct{ file, operation string }{
		{"rebase-merge", "rebase"}, {"rebase-apply/applying", "am"}, {"rebase-apply", "rebase"}, {"MERGE_HEAD", "merge"},
		{"CHERRY_PICK_HEAD", "cherry-pick"}, {"REVERT_HEAD", "revert"}, {"BISECT_LOG", "bisect"},
	} {
		if files.Exists(filepath.Join(d.Own, sign.file)) {
			return sign.operation
		}
	}
	if todo, err := files.Read(filepath.Join(d.Own, "sequencer/todo")); err == nil {
		if strings.HasPrefix(string(todo), "revert") {
			return "revert"
		}
		return "cherry-pick"
	}
	return ""
}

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

// KeptRefs is where the refs lie that keep objects for undo and redo.
const KeptRefs = "refs/scmproj/kept/"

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

// OfSubmodules lists the git directories that gitDir keeps for submodules, to any depth.
func OfSubmodules(gitDir string) []string {
	var found []string
	_ = filepath.WalkDir(filepath.Join(gitDir, "modules"), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && files.Exists(filepath.Join(path, "HEAD")) && files.Exists(filepath.Join(path, "objects")) {
			found = append(append(found, path), OfSubmodules(path)...)
			return filepath.SkipDir
		}
		return nil
	})
	return found
}
