package snapshot

import (
	"errors"

	"github.com/scmproj/git-scmproj/internal/text/pinfile"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
)

// ErrConflict is what errors.Is finds in the Error about a snapshot that holds conflict markers.
var ErrConflict = errors.New(pinfile.ConflictCause)

// An Error says what is wrong with a snapshot. Line counts from 1, and is 0 for the file as a whole.
type Error struct {
	File  string
	Line  int
	Cause string
	// Fix is the likely remedy, or empty.
	Fix string
}

// Error returns "file:line: cause", and the fix on a second line.
func (e *Error) Error() string {
	return (*textfile.Error)(e).Error()
}

// Unwrap returns ErrConflict if that is the cause.
func (e *Error) Unwrap() error {
	if e.Cause == pinfile.ConflictCause {
		return ErrConflict
	}
	return nil
}
