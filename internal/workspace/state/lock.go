package state

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/gofrs/flock"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
)

const (
	lockPatience = 10 * time.Second
	lockPoll     = 25 * time.Millisecond
)

// Lock admits one writer at a time, and makes the directory if need be. The lock dies with its process.
// Any child that a killed holder has left running is ended before Lock returns.
func (d Dir) Lock(ctx context.Context) (unlock func(), err error) {
	if err := cmp.Or(d.door().MkdirAll("."), d.door().Check("lock")); err != nil {
		return nil, err
	}
	lock := flock.New(d.Path("lock"), flock.SetPermissions(0o666))
	if err := acquire(ctx, lock.TryLock, lock.TryLockContext); err != nil {
		return nil, err
	}
	if err := d.Roster().EndSurvivors(ctx); err != nil {
		return nil, errors.Join(err, lock.Unlock())
	}
	unlock = func() {
		d.Roster().Clear()
		_ = lock.Unlock()
	}
	if err := d.Create(); err != nil {
		unlock()
		return nil, err
	}
	return unlock, nil
}

// Roster lists the processes that the lock's holder has started. It is kept in the lock's own file.
func (d Dir) Roster() proc.Roster { return proc.Roster(d.Path("lock")) }

// AwaitWriter waits and refuses as Lock does, but makes nothing and keeps nobody out.
func (d Dir) AwaitWriter(ctx context.Context) error {
	if !d.Busy() {
		return nil
	}
	lock := flock.New(d.Path("lock"), flock.SetFlag(os.O_RDONLY))
	defer func() { _ = lock.Unlock() }()
	return acquire(ctx, lock.TryRLock, lock.TryRLockContext)
}

func acquire(ctx context.Context, try func() (bool, error), keepTrying func(context.Context, time.Duration) (bool, error)) error {
	locked, err := try()
	// A hook of the command that holds the lock would wait for its own parent.
	if err == nil && !locked && os.Getenv(proc.ActiveVariable) == "" {
		waiting, cancel := context.WithTimeout(ctx, lockPatience)
		defer cancel()
		locked, err = keepTrying(waiting, lockPoll)
	}
	switch {
	case locked:
		return nil
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case err == nil || errors.Is(err, context.DeadlineExceeded):
		return refusal.New("another git scmproj command is changing this workspace", "wait for it to end, then try again")
	default:
		return fmt.Errorf("cannot lock the workspace: %w", err)
	}
}

// Busy reports whether a writer is at work right now.
func (d Dir) Busy() bool {
	lock := flock.New(d.Path("lock"), flock.SetFlag(os.O_RDONLY))
	free, err := lock.TryRLock()
	_ = lock.Unlock()
	return err == nil && !free
}
