package app

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/command/sequence"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/internal/workspace/stop"
)

// checkNotStopped refuses a command while a rebase or the like has stopped at a conflict, since the repositories are
// detached then. The commands that resolve the conflict are let through.
func checkNotStopped(w *workspace.Workspace, command string) error {
	note, err := stop.Read(w.State)
	switch {
	case note == nil:
		return err
	case slices.Contains([]string{"stage", "unstage", "fetch", string(note.Command)}, command), command == "stash" && len(note.Trees) == 0:
		return nil
	}
	return note.Refusal()
}

func (a *App) sequenceRequest() engine.Request {
	request := a.request()
	request.AsksRemotes = true
	return request
}

// Sequence begins a rebase, merge, revert or cherry-pick. If that stops at a conflict, there is both a report and a refusal.
func (a *App) Sequence(ctx context.Context, options sequence.Options) (*sequence.Report, error) {
	switch {
	case slices.Contains(options.Revisions, ""):
		return nil, UsageError("a revision is empty")
	case options.Mainline < 0:
		return nil, UsageError("--mainline must be 1 or more")
	}
	return change(ctx, a, a.Open, string(options.Command), func(w *engine.Writer) (*sequence.Report, error) {
		if note, err := stop.Read(w.State); err != nil {
			return nil, err
		} else if note != nil {
			return nil, note.Refusal()
		}
		return a.warnOfSequenced(sequence.Start(ctx, w, options, a.sequenceRequest()))
	})
}

// Resume continues a command that has stopped or was killed, or with abort puts everything back.
func (a *App) Resume(ctx context.Context, command stop.Command, abort bool) (*sequence.Report, error) {
	var killed *journal.Record
	// Open the project in which the command began: the user may be anywhere in the workspace by now.
	open := func(ctx context.Context) (*workspace.Workspace, error) {
		w, err := a.openTop(ctx)
		if err != nil {
			return nil, err
		}
		if killed, err = w.Interrupted(); err != nil {
			return nil, err
		}
		intent, _ := sequence.KilledIntent(killed)
		if note, _ := stop.Read(w.State); note != nil {
			intent = note.Intent
		}
		if !state.IsPlace(intent.Project) || intent.Project == "" || intent.Project == "." {
			return w, nil
		}
		project, err := a.openAt(ctx, relpath.OnDisk(w.Top, intent.Project))
		if err == nil {
			project.Cwd = w.Cwd
		}
		return project, err
	}
	return change(ctx, a, open, string(command), func(w *engine.Writer) (*sequence.Report, error) {
		note, err := stop.Read(w.State)
		switch {
		case err != nil:
			return nil, err
		case note != nil && abort:
			return sequence.Abort(ctx, w, note, a.sequenceRequest())
		case note != nil:
			return a.warnOfSequenced(sequence.Continue(ctx, w, note, a.sequenceRequest()))
		}
		return a.warnOfSequenced(sequence.ResumeKilled(ctx, w, command, killed, abort, a.sequenceRequest()))
	})
}

func (a *App) warnOfSequenced(report *sequence.Report, err error) (*sequence.Report, error) {
	if report != nil {
		a.warnOfDropped(report.DroppedPins)
	}
	return report, err
}
