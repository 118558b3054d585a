package snapshot

import (
	"errors"

	"github.com/scmproj/git-scmproj/internal/textfile"
)

// ErrConflict is what errors.Is finds in the Error about a snapshot that holds conflict markers.
var ErrConflict = errors.New("the snapshot has an unresolved merge conflict")

// An Error says what is wrong with a snapshot. Line counts from 1, and is 0 for the file as a whole.
type Error struct {
	File  string
	Line  int
	Cause string
	// Fix is the likely remedy, or empty.
	Fix string

	kind error
}

// Error returns "file:line: cause", and the fix on a second line.
func (e *Error) Error() string {
	return (&textfile.Error{File: e.File, Line: e.Line, Cause: e.Cause, Fix: e.Fix}).Error()
}

// Unwrap returns ErrConflict if that is the cause.
func (e *Error) Unwrap() error { return e.kind }
