package sequence

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/exactjson"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/stop"
)

// ResumeKilled is Continue or Abort where no command has stopped. killed is the one that was rolled back a moment ago, if any.
func ResumeKilled(ctx context.Context, w *engine.Writer, command stop.Command, killed *journal.Record, abort bool, request engine.Request) (*Report, error) {
	intent, isKnown := KilledIntent(killed)
	switch {
	case killed == nil || killed.Command != string(command):
		if w.Repo != nil && w.Repo.Underway(ctx) != "" {
			return nil, w.CheckRootAtRest(ctx)
		}
	case abort:
		return &Report{Result: engine.NewResult(request.DryRun), Command: command, Name: intent.Name}, nil
	case isKnown:
		return begin(ctx, w, intent, request)
	}
	return nil, refusal.New("no "+string(command)+" is in progress", "see how things stand: git scmproj status")
}

// KilledIntent returns what a killed command was asked to do, if it was one of these and had begun to change the workspace.
func KilledIntent(killed *journal.Record) (stop.Intent, bool) {
	if killed == nil || killed.Replay != nil || len(killed.Stages) == 0 {
		return stop.Intent{}, false
	}
	for _, step := range killed.Steps() {
		var note stop.Note
		if written, isNote := step.(*journal.StateNote); isNote && written.Name == stop.File.Name && exactjson.Unmarshal(written.New, &note) == nil {
			return note.Intent, !note.IsDamaged()
		}
	}
	return stop.Intent{}, false
}
