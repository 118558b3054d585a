package gitdir

import (
	"path/filepath"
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
