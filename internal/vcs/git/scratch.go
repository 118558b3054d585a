package git

import (
	"context"
	"errors"
	"os"
	"time"

	"github.com/gofrs/flock"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitrun"
)

// scratchName is the scratch worktree's, inside the git directory. It is fixed, so that the next
// use clears away what a killed one left.
const scratchName = "scmproj-scratch"

// withScratch calls use with a worktree of its own, detached at rev, and removes that afterwards.
// Every git command there runs with hooks off, and leaves LFS files as pointers. If git fails in use,
// that may be called once more, in a new worktree.
func (r *Repository) withScratch(ctx context.Context, rev vcs.Revision, use func(scratch *Repository) error) (err error) {
	lock := flock.New(r.shared(scratchName + ".flock"))
	if _, err := lock.TryLockContext(ctx, 20*time.Millisecond); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, r.removeScratch(), lock.Unlock()) }()
	scratch, err := r.addScratch(ctx, rev, false)
	if err != nil {
		return err
	}
	err = use(scratch)
	if _, gitFailed := errors.AsType[*proc.ExitError](err); !gitFailed {
		return err
	}
	if isClean, checkErr := scratch.answersYes(ctx, "diff-files", "--quiet"); isClean || checkErr != nil {
		return err
	}
	// A file that is committed in another form than its attributes ask for, as with CRLF and "text", looks
	// changed as soon as it is checked out. Only a worktree with no files is clean then. That is the second
	// choice, because a merge driver may read the tree.
	if scratch, err = r.addScratch(ctx, rev, true); err != nil {
		return err
	}
	return use(scratch)
}

// addScratch replaces the scratch worktree with a new one at rev.
func (r *Repository) addScratch(ctx context.Context, rev vcs.Revision, withoutFiles bool) (*Repository, error) {
	if err := r.removeScratch(); err != nil {
		return nil, err
	}
	dir := r.shared(scratchName)
	if _, err := r.unhooked().run(ctx, "-c", "core.fsmonitor=", "worktree", "add", "--detach", "--no-checkout", "--", dir, string(rev)); err != nil {
		return nil, err
	}
	scratch, err := r.system.At(dir)
	if err != nil {
		return nil, err
	}
	scratch.traits = gitrun.Traits{IsScratch: true, RunsNoHooks: true, IsSparse: withoutFiles}
	scratch.linkStrangersOf(r)
	if err := scratch.takeSettingsOf(ctx, r); err != nil {
		return nil, err
	}
	if withoutFiles {
		if err := errors.Join(os.MkdirAll(scratch.own("info"), 0o777), os.WriteFile(scratch.own("info/sparse-checkout"), []byte("!/*\n"), 0o666)); err != nil {
			return nil, err
		}
	}
	if _, err = scratch.execDownloading(ctx, call{Args: []string{"reset", "-q", "--hard"}}); err != nil {
		return nil, err
	}
	return scratch, scratch.copyDriversOf(ctx, r)
}

func (r *Repository) removeScratch() error {
	err := errors.Join(os.RemoveAll(r.shared("worktrees/"+scratchName)), os.RemoveAll(r.shared(scratchName)))
	files.Door{Root: r.commonDir}.RemoveDir(worktreesDir)
	return err
}

// InScratch calls use with a directory that holds the files of rev, and removes that afterwards.
func (r *Repository) InScratch(ctx context.Context, rev vcs.Revision, use func(dir string) error) error {
	return r.withScratch(ctx, rev, func(scratch *Repository) error { return use(scratch.Dir()) })
}
