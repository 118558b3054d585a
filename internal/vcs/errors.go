package vcs

import (
	"cmp"
	"errors"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// The errors that callers tell apart with errors.Is.
var (
	ErrNoRepository    = errors.New("not a repository")
	ErrUnknownRevision = errors.New("no such revision")
	ErrTooLarge        = errors.New("the file is larger than 16 MiB")
	ErrNewerWork       = errors.New("newer work stands in the way")
)

// IsNoRepository reports whether err says that a directory is not the root of a repository.
func IsNoRepository(err error) bool { return errors.Is(err, ErrNoRepository) }

// Failure says why a transfer failed.
type Failure uint8

// The kinds of Failure.
const (
	// Refused is final: not found, or not a repository.
	Refused Failure = iota
	// Transient is a reset, a stall, or HTTP 429 or 5xx, that outlasted the retries.
	Transient
	// Denied needs a password, a key or a host key that was not to be had.
	Denied
	// Offline needed the network under --offline.
	Offline
)

// A NetworkError reports a transfer that failed.
type NetworkError struct {
	URL     string
	Failure Failure
	// Reason is what the server or the program said, in a line or two.
	Reason string
	// IsRateLimit is set for a Transient failure that takes longer to pass, and RetryAfter if the server said how long.
	IsRateLimit bool
	RetryAfter  time.Duration
	// UserWasAsked is set if the transfer had the terminal.
	UserWasAsked bool
}

func (e *NetworkError) Error() string { return "cannot reach " + e.URL + ": " + e.Reason }

// Advice says what the user can do.
func (e *NetworkError) Advice() string {
	switch e.Failure {
	case Transient:
		if e.IsRateLimit {
			return "wait, and run the command again with fewer --jobs: what was downloaded is kept"
		}
		return "run the command again: what was downloaded is kept"
	case Denied:
		if e.UserWasAsked {
			return "check your password or key, and your access to that repository; then run the command again"
		}
		return "run the command on a terminal, or set up a credential helper, SSH key or host key for that server"
	case Offline:
		return GoOnline + ", or first, while online: git scmproj fetch"
	default:
		return "check the URL; if it is a component's, to use another on this machine: git scmproj override COMPONENT url=URL"
	}
}

// FailedAs reports whether err is a *NetworkError of one of these kinds.
func FailedAs(err error, kinds ...Failure) bool {
	failed, ok := errors.AsType[*NetworkError](err)
	return ok && slices.Contains(kinds, failed.Failure)
}

// Advice holds what a user can do about some kinds of Failure, where the caller knows better than
// NetworkError.Advice.
type Advice map[Failure]string

// For returns the advice for a *NetworkError, the usual one if a has none, and "" for any other error.
func (a Advice) For(err error) string {
	failed, ok := errors.AsType[*NetworkError](err)
	if !ok {
		return ""
	}
	return cmp.Or(a[failed.Failure], failed.Advice())
}

// Explain turns a *NetworkError that a has advice for into a refusal, and returns any other error as it is.
func (a Advice) Explain(err error) error {
	if failed, ok := errors.AsType[*NetworkError](err); ok && a[failed.Failure] != "" {
		return refusal.New(err.Error(), a[failed.Failure])
	}
	return err
}

// A ConflictError reports commits that do not merge or replay cleanly.
type ConflictError struct {
	Paths []string
	// ByHand is the command that starts the same merge or rebase in the working tree.
	ByHand string
	// Unrelated, with no Paths, says that git will not merge them, as they have no commit in common.
	Unrelated bool
}

func (e *ConflictError) Error() string {
	if e.Unrelated {
		return "they have no commit in common"
	}
	return "conflict in " + strings.Join(e.Paths, ", ")
}

// A LockError reports lock files that keep a repository from being changed.
type LockError struct {
	Files []string
}

func (e *LockError) Error() string { return "it is locked by " + strings.Join(e.Files, ", ") }

// Advice says what the user can do.
func (e *LockError) Advice() string {
	return "if no other program is at work there, remove the lock: git scmproj doctor --fix"
}

// CheckNoLocks returns a *LockError if the tree has any lock.
func CheckNoLocks(tree Tree) error {
	if locks := tree.Locks(); len(locks) > 0 {
		return &LockError{Files: locks}
	}
	return nil
}

// BreakLock removes one of a repository's Locks, whose holder is gone.
func BreakLock(name string) error { return os.RemoveAll(name) }

// A GoneError reports a commit that undo or redo needs, and that the repository no longer has.
type GoneError struct {
	Revision Revision
}

func (e *GoneError) Error() string {
	return "it needs the commit " + e.Revision.Short() + ", which has been pruned from the repository"
}

// Advice implements refusal.Adviser.
func (e *GoneError) Advice() string {
	return "if another clone has it, fetch it there: git fetch URL " + string(e.Revision)
}

// An OutdatedError reports a step that did not begin, because what it was planned on has changed.
type OutdatedError struct {
	change string
}

// Outdated returns an *OutdatedError. change is a clause in the past tense.
func Outdated(change string) error { return &OutdatedError{change} }

// IsOutdated reports whether err is an *OutdatedError.
func IsOutdated(err error) bool {
	_, is := errors.AsType[*OutdatedError](err)
	return is
}

func (e *OutdatedError) Error() string { return e.change + " while this command ran" }

// Advice implements refusal.Adviser.
func (*OutdatedError) Advice() string { return "run the command again" }

// A SavedInsteadError is ErrNewerWork from a revert that has saved the files which it could not put back.
type SavedInsteadError struct {
	Saved Saved
}

func (e *SavedInsteadError) Error() string { return ErrNewerWork.Error() }

func (*SavedInsteadError) Unwrap() error { return ErrNewerWork }
