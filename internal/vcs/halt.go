package vcs

import (
	"context"
	"errors"
	"maps"
	"slices"
)

// A Halt is the error of a Join that waits for the user: for a conflict in its own files, or for one in a
// repository that it pins. It is stored while the command is stopped.
type Halt struct {
	// Key names this point of the Join, whichever ids the commits before it get when it is made again.
	Key string `json:"key"`
	// Onto is what the next commit goes on top of. Files is a child of it with all that is merged so far, markers included.
	Onto  Revision `json:"onto"`
	Files Revision `json:"files"`
	// Subject is that of the commit which is being made.
	Subject string `json:"subject"`
	// Conflicts holds the versions of each unsettled path, in the system's own form.
	Conflicts map[string]string `json:"conflicts,omitempty"`
}

// Paths lists those of the conflicts, in order.
func (h *Halt) Paths() []string { return slices.Sorted(maps.Keys(h.Conflicts)) }

func (h *Halt) Error() string { return h.Unwrap().Error() }

func (h *Halt) Unwrap() error { return &ConflictError{Paths: h.Paths()} }

// ErrHaltedBelow is how Join.MergeFile says that the file which it returns is only right for now.
var ErrHaltedBelow = errors.New("a pinned repository has a conflict")

// A Resolution is what the user made of a Halt.
type Resolution struct {
	// Files holds the version of each path that had a conflict or was changed, in the system's own form. "" removes one.
	Files map[string]string `json:"files,omitempty"`
	// Message is set if they committed it themselves.
	Message string `json:"message,omitempty"`
}

// A Replayer can stop a Join at a conflict, and has what else the commands rebase, cherry-pick and revert need. Only git is one.
type Replayer interface {
	// Message returns a commit's whole message.
	Message(ctx context.Context, rev Revision) (string, error)
	// Draft makes a commit that is only there to be picked or compared. It is unsigned, and on no branch.
	Draft(ctx context.Context, d Draft) (Revision, error)
	// AddsToMerge is RebaseLoses for a rebase that halts, and so meets the merge's conflicts again. It passes over file.
	AddsToMerge(ctx context.Context, merge Revision, file string) (bool, error)
}

// ReplayerOf returns nil for a system that is none.
func ReplayerOf(repo Repository) Replayer {
	replayer, _ := repo.(Replayer)
	return replayer
}

// A Draft is the change from the files of one commit, which may be "", to those of another.
type Draft struct {
	From, To Revision
	Message  string
	// Author, if set, is the commit whose author and date it gets.
	Author Revision
}
