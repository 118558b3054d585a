package vcs

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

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
