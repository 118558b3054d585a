package engine

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/journal"
	"github.com/scmproj/git-scmproj/internal/state"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// An ID tells a component from all others in a workspace, wherever it lies.
type ID = state.ID

// An Env is what the engine is given to work with. Only Systems and SettingIn are required.
type Env struct {
	Systems vcs.Systems
	// SettingIn returns the value that a git setting has in a directory, or "".
	SettingIn func(ctx context.Context, dir, key string) (string, error)
	// Jobs limits parallel work; 0 suits the number to the work.
	Jobs int
	// Driver is the command line that is registered as the merge driver of each project.
	Driver string
	// Warn hears of what is odd but stops nothing.
	Warn func(text string)
	// Events hears of progress, from several goroutines.
	Events func(Event)
	// StepKinds makes an empty step of each kind that a client of the engine journals.
	StepKinds []func() journal.Step
	// Adopt returns the steps that turn a repository found at a component's path into one that stands
	// alone. They run before anything moves. found is nil for a component that is about to be cloned.
	Adopt func(ctx context.Context, w *Workspace, c *Component, found vcs.Repository) ([]journal.Stage, error)
}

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

func (e *Env) warn(text string) {
	if e.Warn != nil {
		e.Warn(text)
	}
}

func (e *Env) emit(kind EventKind, path string) {
	if e.Events != nil {
		e.Events(Event{Kind: kind, Path: path})
	}
}

// Watch reports the progress of a download that a client of the engine makes itself.
func (e *Env) Watch(ctx context.Context, path, phase string) (watched context.Context, ended func()) {
	e.emit(Queued, path)
	return e.running(ctx, path, phase), func() {
		e.emit(Finished, path)
		e.emit(Ended, "")
	}
}

// running reports that slow work on a component begins, and returns a context that reports the rest.
func (e *Env) running(ctx context.Context, path, phase string) context.Context {
	if e.Events == nil {
		return ctx
	}
	report := func(transfer vcs.Transfer) { e.Events(Event{Kind: Running, Path: path, Transfer: transfer}) }
	report(vcs.Transfer{Phase: phase})
	return vcs.WithProgress(ctx, report)
}
