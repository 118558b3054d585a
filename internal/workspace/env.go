package workspace

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// An ID tells a component from all others in a workspace, wherever it lies.
type ID = state.ID

// An Env is what a Workspace is given to work with. Only Systems and SettingIn are required.
type Env struct {
	Systems vcs.Systems
	// SettingIn returns the value that a git setting has in a directory, or "".
	SettingIn func(ctx context.Context, dir, key string) (string, error)
	// Others, if set, finds and reads the projects that have no project.cfg.
	Others Others
	// Places hears where the root and the components are.
	Places *vcs.Places
	// Jobs limits parallel work; 0 suits the number to the work.
	Jobs int
	// Warn hears of what is odd but stops nothing.
	Warn func(text string)
	// Events hears of progress, from several goroutines.
	Events func(Event)
	// StepKinds makes an empty step of each kind that a command adds to the journal.
	StepKinds []func() journal.Step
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
