package git

import (
	"context"
	"errors"
	"os"
	"time"

	"github.com/gofrs/flock"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitrun"
)

// scratchName is the scratch worktree's, inside the git directory. It is fixed, so that the next
// use clears away what a killed one left.
const scratchName = "scmproj-scratch"

// withScratch calls use with a worktree of its own, detached at rev, and removes that afterwards.
// Every git command there runs with hooks off, and leaves LFS files as pointers.
func (r *Repository) withScratch(ctx context.Context, rev vcs.Revision, use func(scratch *Repository) error) (err error) {
	lock := flock.New(r.shared(scratchName + ".flock"))
	if _, err := lock.TryLockContext(ctx, 20*time.Millisecond); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, r.removeScratch(), lock.Unlock()) }()
	if err := r.removeScratch(); err != nil {
		return err
	}
	dir := r.shared(scratchName)
	if _, err := r.run(ctx, append(gitrun.ScratchOptions(), "worktree", "add", "--detach", "--no-checkout", "--", dir, string(rev))...); err != nil {
		return err
	}
	scratch, err := r.system.At(dir)
	if err != nil {
		return err
	}
	scratch.traits.IsScratch = true
	if _, err := scratch.transfer(ctx, transfer{Call: call{Args: []string{"reset", "-q", "--hard"}}, MayBeSilent: true}); err != nil {
		return err
	}
	return use(scratch)
}

func (r *Repository) removeScratch() error {
	err := errors.Join(os.RemoveAll(r.shared("worktrees/"+scratchName)), os.RemoveAll(r.shared(scratchName)))
	removeDir(r.shared("worktrees"))
	return err
}
