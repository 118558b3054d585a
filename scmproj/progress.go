package scmproj

import (
	"sync"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// An Event is a step in the work on one component.
type Event struct {
	Kind EventKind
	// Path is the component's, from the root. While Clone gets the root, it is the name of its directory.
	Path string
	// Phase is a word or two for a person, such as "receiving", and Bytes is how much has come. Both are
	// set only for Running.
	Phase string
	Bytes int64
}

// An EventKind says what an Event reports.
type EventKind string

// Each Queued is followed by one Finished, whether or not the work succeeded. Running comes between them,
// any number of times, and only for slow work. One call may queue a component more than once.
const (
	Queued   EventKind = "queued"
	Running  EventKind = "running"
	Finished EventKind = "finished"
)

// A listener lets the engine's goroutines into the caller's functions one at a time.
type listener struct{ speaking sync.Mutex }

func (l *listener) text(hear func(string)) func(string) {
	if hear == nil {
		return nil
	}
	return func(text string) {
		l.speaking.Lock()
		defer l.speaking.Unlock()
		hear(repourl.Mask(text))
	}
}

func (l *listener) events(hear func(Event)) func(workspace.Event) {
	if hear == nil {
		return nil
	}
	kinds := map[workspace.EventKind]EventKind{workspace.Queued: Queued, workspace.Running: Running, workspace.Finished: Finished}
	return func(event workspace.Event) {
		if kind, isPublic := kinds[event.Kind]; isPublic {
			l.speaking.Lock()
			defer l.speaking.Unlock()
			hear(Event{Kind: kind, Path: event.Path, Phase: event.Transfer.Phase, Bytes: event.Transfer.Bytes})
		}
	}
}
