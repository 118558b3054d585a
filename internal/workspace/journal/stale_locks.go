package journal

import (
	"context"
	"errors"
	"os"
	"time"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

const (
	// dyingTime is how long the children of a killed command get to clean up and end.
	dyingTime = 3 * time.Second
	lockPoll  = 50 * time.Millisecond
	// clockSlack allows for file systems that keep coarse times.
	clockSlack = 2 * time.Second
)

// revertPastLocks reverts a step whose own process may have been killed while it held a lock.
func (s *Site) revertPastLocks(ctx context.Context, step Step, started time.Time) error {
	repo, err := s.Open(step.Subject())
	if err != nil {
		return step.Revert(ctx, s)
	}
	clearStaleLocks(repo, started)
	err = step.Revert(ctx, s)
	if locks := repo.Locks(); err != nil && len(locks) > 0 && !errors.Is(err, vcs.ErrNewerWork) {
		return &vcs.LockError{Files: locks}
	}
	return err
}

// clearStaleLocks removes a lock only if it was taken during the change, and its holder is surely gone.
func clearStaleLocks(repo vcs.Repository, started time.Time) {
	for deadline := time.Now().Add(dyingTime); len(repo.Locks()) > 0 && time.Now().Before(deadline); {
		time.Sleep(lockPoll)
		locks := repo.Locks()
		if !proc.NoneWorkIn(repo.Dir()) {
			continue
		}
		for _, lock := range locks {
			if info, err := os.Lstat(lock); err == nil && info.ModTime().After(started.Add(-clockSlack)) {
				_ = vcs.BreakLock(lock)
			}
		}
		return
	}
}
