package workspace

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// CheckAtRest refuses to move a tree in which the user, or another program, is in the middle of something.
func (w *Workspace) CheckAtRest(ctx context.Context, repo vcs.Repository) error {
	if operation := repo.Underway(ctx); operation != "" {
		return refusal.New(vcs.SayUnderway(operation), vcs.FinishOrGiveUp(repo.Kind(), relpath.Between(w.Cwd, repo.Dir())))
	}
	if locks := repo.Locks(); len(locks) > 0 {
		for i, lock := range locks {
			locks[i] = relpath.Between(w.Cwd, lock)
		}
		return &vcs.LockError{Files: locks}
	}
	return nil
}

// CheckRootAtRest refuses a command that joins commits while plain git is in the middle of doing so.
func (w *Workspace) CheckRootAtRest(ctx context.Context) error {
	if w.Repo == nil {
		return nil
	}
	if operation := w.Repo.Underway(ctx); operation != "" {
		return refusal.New(refusal.NothingChanged+vcs.SayUnderway(operation)+" in the root", vcs.FinishOrGiveUp(w.Repo.Kind(), w.ToRepo()))
	}
	return nil
}
