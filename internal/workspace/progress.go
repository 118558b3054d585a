package workspace

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// An Event is a step in a component's progress.
type Event struct {
	Kind EventKind
	Path string
	// Transfer is set when Kind is Running.
	Transfer vcs.Transfer
}

// An EventKind says what an Event reports.
type EventKind uint8

// Each Queued is followed by one Finished. Running comes between them, and only for slow work. Ended
// follows the last Finished of a phase.
const (
	Queued EventKind = iota
	Running
	Finished
	Ended
)

// Emit reports an event, if anyone listens.
func (e *Env) Emit(kind EventKind, path string) {
	if e.Events != nil {
		e.Events(Event{Kind: kind, Path: path})
	}
}

// Watch reports the progress of a download that a command makes itself, outside the engine.
func (e *Env) Watch(ctx context.Context, path, phase string) (watched context.Context, ended func()) {
	e.Emit(Queued, path)
	return e.StartWork(ctx, path, phase), func() {
		e.Emit(Finished, path)
		e.Emit(Ended, "")
	}
}

// StartWork reports that slow work on a component begins, and returns a context that reports the rest.
func (e *Env) StartWork(ctx context.Context, path, phase string) context.Context {
	if e.Events == nil {
		return ctx
	}
	report := func(transfer vcs.Transfer) { e.Events(Event{Kind: Running, Path: path, Transfer: transfer}) }
	report(vcs.Transfer{Phase: phase})
	return vcs.WithProgress(ctx, report)
}

// AskRemotes is parallel.Map for work on the network, with progress for each item's path.
func AskRemotes[Item, Result any](ctx context.Context, w *Workspace, items []Item, path func(Item) string, do func(Item) Result) []Result {
	if len(items) == 0 {
		return nil
	}
	for _, item := range items {
		w.Emit(Queued, path(item))
	}
	defer w.Emit(Ended, "")
	return parallel.Map(w.NetworkJobs(), items, func(item Item) Result {
		defer w.Emit(Finished, path(item))
		w.StartWork(ctx, path(item), "waiting for its remote")
		return do(item)
	})
}
