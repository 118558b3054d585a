package vcs

import (
	"errors"
	"strings"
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
