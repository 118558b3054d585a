package scmproj

import (
	"context"
	"errors"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// ErrNoProject is returned for a directory that has no project at or above it. For a directory that
// does not exist, the error wraps it.
var ErrNoProject = errors.New("there is no project at or above the directory")

// ErrClosed is returned by a Workspace after Close.
var ErrClosed = errors.New("the workspace is closed")

// A RefusalError lists the components that stand in the way of a change.
type RefusalError struct {
	Summary string
	Reasons []Reason
	// Next, unless empty, is what a user can do about the whole.
	Next string
}

// A Reason says why one component stands in the way, and what a user can do about it.
type Reason struct {
	Path, Problem, Next string
}

func (e *RefusalError) Error() string {
	lines := []string{e.Summary}
	for _, reason := range e.Reasons {
		lines = append(lines, reason.Path+": "+reason.Problem)
	}
	return strings.Join(lines, "\n")
}

// public turns the errors that callers may want to tell apart into this package's, and masks passwords.
func public(ctx context.Context, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, workspace.ErrNoProject):
		return ErrNoProject
	case ctx.Err() != nil:
		// A refusal only quotes the end of the context, and callers test for it.
		return &maskedError{text: repourl.Mask(err.Error()), cause: errors.Join(ctx.Err(), context.Cause(ctx))}
	}
	refused, ok := errors.AsType[*refusal.Error](err)
	if !ok || len(refused.Reasons) == 0 {
		return &maskedError{text: repourl.Mask(err.Error()), cause: err}
	}
	converted := &RefusalError{Summary: repourl.Mask(refused.Summary), Next: repourl.Mask(refused.Next)}
	for _, reason := range refused.Reasons {
		converted.Reasons = append(converted.Reasons, Reason{repourl.Mask(reason.Subject), repourl.Mask(reason.Problem), repourl.Mask(reason.Next)})
	}
	return converted
}

// A maskedError has a text that is safe to log.
type maskedError struct {
	text  string
	cause error
}

func (e *maskedError) Error() string { return e.text }
func (e *maskedError) Unwrap() error { return e.cause }
