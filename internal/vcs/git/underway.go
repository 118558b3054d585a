package git

import (
	"context"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/smallfile"
)

// Underway names the operation that the user has not finished, or returns "".
func (r *Repository) Underway(ctx context.Context) string {
	for _, sign := range [...]struct{ file, operation string }{
		{"rebase-merge", "rebase"}, {"rebase-apply/applying", "am"}, {"rebase-apply", "rebase"}, {"MERGE_HEAD", "merge"},
		{"CHERRY_PICK_HEAD", "cherry-pick"}, {"REVERT_HEAD", "revert"}, {"BISECT_LOG", "bisect"},
	} {
		if smallfile.Exists(r.own(sign.file)) {
			return sign.operation
		}
	}
	if todo, err := smallfile.Read(r.own("sequencer/todo")); err == nil {
		if strings.HasPrefix(string(todo), "revert") {
			return "revert"
		}
		return "cherry-pick"
	}
	if r.refStore().IsReftable() {
		if id, _ := r.ref(ctx, "CHERRY_PICK_HEAD"); id != "" {
			return "cherry-pick"
		}
		if id, _ := r.ref(ctx, "REVERT_HEAD"); id != "" {
			return "revert"
		}
	}
	return ""
}

// Locks lists, by their absolute paths, the lock files that would stop a move or a fetch, here and
// in the submodules.
func (r *Repository) Locks() []string {
	locks := locksIn(r.commonDir)
	if r.isLinkedWorktree() {
		ofMainTree := []string{r.shared("index.lock"), r.shared("HEAD.lock"), r.shared("ORIG_HEAD.lock")}
		locks = slices.DeleteFunc(locks, func(lock string) bool { return slices.Contains(ofMainTree, lock) })
		locks = append(locks, locksIn(r.gitDir)...)
	}
	for _, dir := range submoduleGitDirs(r.gitDir) {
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
		if lock := filepath.Join(gitDir, name+".lock"); smallfile.Exists(lock) {
			locks = append(locks, lock)
		}
	}
	// git writes this one while it holds packed-refs.lock, and refuses to go on if it is there.
	if leftover := filepath.Join(gitDir, "packed-refs.new"); smallfile.Exists(leftover) {
		locks = append(locks, leftover)
	}
	_ = filepath.WalkDir(filepath.Join(gitDir, "refs"), func(path string, _ fs.DirEntry, _ error) error {
		if strings.HasSuffix(path, ".lock") && !strings.HasSuffix(path, ".new.lock") {
			locks = append(locks, path)
		}
		return nil
	})
	return locks
}

// submoduleGitDirs lists the git directories that gitDir keeps for submodules, to any depth.
func submoduleGitDirs(gitDir string) []string {
	var found []string
	_ = filepath.WalkDir(filepath.Join(gitDir, "modules"), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && smallfile.Exists(filepath.Join(path, "HEAD")) && smallfile.Exists(filepath.Join(path, "objects")) {
			found = append(append(found, path), submoduleGitDirs(path)...)
			return filepath.SkipDir
		}
		return nil
	})
	return found
}
