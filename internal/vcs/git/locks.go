package git

import (
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// CheckUnlocked refuses ahead of time if git could not write one of these files or refs, such as "index".
// Its advice does without doctor, as the repository may be in no project.
func (r *Repository) CheckUnlocked(names ...string) error {
	for _, name := range names {
		dir := r.dirs().Common
		if name == "index" || name == "HEAD" {
			dir = r.dirs().Own
		}
		if lock := filepath.Join(dir, name+".lock"); files.Exists(lock) {
			return refusal.New("the repository is locked by "+lock, "if no other program is at work there, remove the lock: rm "+refusal.Word(lock))
		}
	}
	return nil
}

// Locks lists, by their absolute paths, the lock files that would stop a move or a fetch, here and
// in the submodules.
func (r *Repository) Locks() []string { return r.dirs().Locks() }
