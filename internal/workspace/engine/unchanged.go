package engine

import (
	"context"
	"errors"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// An unchangedError is a failure that did no harm.
type unchangedError struct{ cause error }

func (e unchangedError) Error() string { return e.cause.Error() + ": nothing was changed" }
func (e unchangedError) Unwrap() error { return e.cause }

// unchanged adds to an interruption that it did no harm.
func unchanged(ctx context.Context, err error) error {
	if cause := context.Cause(ctx); cause != nil {
		return unchangedError{cause}
	}
	return err
}

// WithoutUnchanged takes "nothing was changed" out of the error of a command that has changed something
// after all. The part that refuses cannot know what came before it, or what its rollback had to leave.
func WithoutUnchanged(err error) error {
	if refused, ok := errors.AsType[*refusal.Error](err); ok {
		refused.Summary = strings.TrimPrefix(refused.Summary, refusal.NothingChanged)
	}
	if harmless, ok := errors.AsType[unchangedError](err); ok {
		return harmless.cause
	}
	return err
}
