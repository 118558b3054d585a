package meta

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/scmproj/git-scmproj/internal/text/spelling"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// A Position is a line of a file. Line counts from 1, and is 0 for the file as a whole.
type Position struct {
	File string
	Line int
}

// String returns "file:line".
func (p Position) String() string {
	if p.Line == 0 {
		return p.File
	}
	return p.File + ":" + strconv.Itoa(p.Line)
}

// Errorf returns a *Problem at p, with the formatted text as its cause.
func (p Position) Errorf(format string, args ...any) error { return problemf(p, "", format, args...) }

// A Problem is an error or a warning about a file.
type Problem struct {
	At    Position
	Cause string
	// Fix is the likely remedy, or empty.
	Fix string
}

// Error returns the position and the cause, and the fix on a second line.
func (p *Problem) Error() string {
	return (&textfile.Error{File: p.At.File, Line: p.At.Line, Cause: p.Cause, Fix: p.Fix}).Error()
}

func problemf(at Position, fix, format string, args ...any) *Problem {
	return &Problem{At: at, Cause: fmt.Sprintf(format, args...), Fix: fix}
}

// problemAt gives err a position, unless it has one.
func problemAt(at Position, err error) error {
	if _, placed := errors.AsType[*Problem](err); placed || err == nil {
		return err
	}
	if bad, ok := errors.AsType[*textfile.Error](err); ok {
		return &Problem{At: Position{bad.File, bad.Line}, Cause: bad.Cause, Fix: bad.Fix}
	}
	return &Problem{At: at, Cause: err.Error()}
}

// didYouMean proposes the candidate that word is a near miss of, and else gives the fallback.
func didYouMean(word string, candidates []string, fallback string) string {
	if meant := spelling.Nearest(word, candidates); meant != "" {
		return "did you mean " + vet.Quote(meant) + "?"
	}
	return fallback
}

// warnings collects the first warnings about a project; more would only bury them.
type warnings []Problem

const maxWarnings = 100

func (w warnings) full() bool { return len(w) >= maxWarnings }

func (w *warnings) add(problem *Problem) {
	if !w.full() && !slices.Contains(*w, *problem) {
		*w = append(*w, *problem)
	}
}

func warnOfNearMiss(s Setting, keys []string, w *warnings) {
	if w.full() || len(s.Key) > 32 {
		return
	}
	word := s.Key
	if meant := canonicalKey(word); slices.Contains(keys, meant) {
		word = meant
	}
	if fix := didYouMean(word, keys, ""); fix != "" {
		w.add(problemf(s.At, fix, "%s is not a known key, and is kept as a variable for run", vet.Quote(s.Key)))
	}
}
