package scmproj

import (
	"errors"
	"strings"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/repourl"
)

// A RefusalError lists the components that stand in the way of a change.
type RefusalError struct {
	Summary string
	Reasons []Reason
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

// public turns the errors that callers may want to tell apart into this package's.
func public(err error) error {
	if errors.Is(err, engine.ErrNoProject) {
		return ErrNoProject
	}
	refused, ok := errors.AsType[*refusal.Error](err)
	if !ok || len(refused.Reasons) == 0 {
		return err
	}
	converted := &RefusalError{Summary: refused.Summary}
	for _, reason := range refused.Reasons {
		converted.Reasons = append(converted.Reasons, Reason{reason.Subject, repourl.Mask(reason.Problem), repourl.Mask(reason.Next)})
	}
	return converted
}
