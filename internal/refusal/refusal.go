package refusal

import (
	"errors"
	"strings"
)

// NothingChanged starts the summary of a refusal that did no harm. The engine takes it out again if the
// command turns out to have changed something.
const NothingChanged = "nothing was changed: "

// An Error is a refusal: a summary, and a reason for each component or file involved.
type Error struct {
	Summary string
	Reasons []Reason
	// Next is what the user can do about the whole, ideally a command.
	Next string
}

// A Reason says why one subject, usually a component's path, stands in the way.
type Reason struct {
	Subject string `json:"subject"`
	Problem string `json:"problem"`
	Next    string `json:"next,omitempty"`
}

// New returns a refusal that has no list of reasons.
func New(summary, next string) *Error { return &Error{Summary: summary, Next: next} }

func (e *Error) Error() string {
	lines := []string{e.Summary}
	for _, reason := range e.Reasons {
		lines = append(lines, reason.Subject+": "+reason.Problem)
		if reason.Next != "" {
			lines = append(lines, reason.Next)
		}
	}
	if e.Next != "" {
		lines = append(lines, e.Next)
	}
	return strings.Join(lines, "\n")
}

// An Adviser is an error that knows what the user can do about it.
type Adviser interface {
	error
	Advice() string
}

// From turns any error into a refusal, keeping the advice that it carries and the words that wrap it.
func From(err error) *Error {
	if refused, ok := errors.AsType[*Error](err); ok {
		lead, _, _ := strings.Cut(err.Error(), refused.Error())
		return &Error{Summary: lead + refused.Summary, Reasons: refused.Reasons, Next: refused.Next}
	}
	refused := &Error{Summary: err.Error()}
	if adviser, ok := errors.AsType[Adviser](err); ok {
		refused.Next = adviser.Advice()
	}
	return refused
}

// Because turns any error about subject into a Reason.
func Because(subject string, err error) Reason {
	refused := From(err)
	if len(refused.Reasons) > 0 {
		return Reason{Subject: subject, Problem: err.Error()}
	}
	return Reason{Subject: subject, Problem: refused.Summary, Next: refused.Next}
}
