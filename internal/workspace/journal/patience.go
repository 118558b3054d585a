package journal

import (
	"context"
	"errors"
	"slices"
	"time"
)

const (
	// graceTime is how long putting things back may go on after Ctrl-C, for the command to end within a second.
	graceTime = 500 * time.Millisecond
	// fewPaths is the size up to which a change is put back in full, however long that takes.
	fewPaths = 50
)

// ErrLeftHalfDone reports a rollback or an undo that stopped between two steps, as its time was up. The journal has
// the rest, as after a kill.
var ErrLeftHalfDone = errors.New("there was no time to put everything back")

// WithPatience returns a context for putting things back. It ends a moment after ctx does.
func WithPatience(ctx context.Context) (patience context.Context, release func()) {
	patience, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(graceTime, func() { cancel(context.Cause(ctx)) }) })
	return patience, func() { stop() }
}

// PatienceFor returns patience for work on many paths, and for a few a context that never ends.
func PatienceFor(patience context.Context, paths int) context.Context {
	if paths <= fewPaths {
		return context.WithoutCancel(patience)
	}
	return patience
}

// countPaths is the size of a change, for PatienceFor.
func (s *Site) countPaths(stages []Stage) int {
	paths, reachesAll := map[string]bool{}, false
	for _, step := range slices.Concat(stages...) {
		paths[step.Subject()] = true
		reachesAll = reachesAll || step.Reach() == AllCheckouts
	}
	if reachesAll {
		inventory, _ := s.State.Inventory()
		return max(len(inventory), len(paths))
	}
	return len(paths)
}
