package engine

import (
	"cmp"
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// attempt makes one change of the operation, all or nothing.
func (w *Writer) attempt(ctx context.Context, change func() error) error {
	if w.operation == nil {
		return errNoOperation
	}
	err := change()
	if err == nil && !w.isAtomic {
		err = w.operation.Checkpoint()
	}
	if err == nil {
		if !w.operation.IsEmpty() {
			w.renewPremises()
		}
		return nil
	}
	if rollbackErr := w.rollBack(ctx, w.operation); rollbackErr != nil {
		if !errors.Is(err, context.Cause(ctx)) {
			w.Warn("the command failed: " + err.Error())
		}
		return rollbackErr
	}
	failed, isStage := errors.AsType[journal.StageError](err)
	if !isStage {
		return unchangedError{err}
	}
	for _, failure := range failed {
		w.noteOutdated(failure.Err)
	}
	return err
}

func (w *Writer) runStages(ctx context.Context, stages []journal.Stage) error {
	for _, stage := range stages {
		if err := w.operation.Run(ctx, stage); err != nil {
			return err
		}
	}
	return nil
}

// reasons words each failed step for a refusal.
func (w *Writer) reasons(failed journal.StageError) []refusal.Reason {
	reasons := make([]refusal.Reason, len(failed))
	for i, failure := range failed {
		subject, err := w.PathOf(failure.Step.Subject()), failure.Err
		if work, isWork := errors.AsType[vcs.SubmoduleWork](err); isWork {
			err = work.Refusal(w.FromCwd(subject))
		}
		reasons[i] = refusal.Because(subject, err)
	}
	return reasons
}

// Change runs a command's own stages as a part of the operation, all or none. A dry run does nothing.
func (w *Writer) Change(ctx context.Context, stages ...journal.Stage) error {
	if w.forecast != nil {
		return nil
	}
	err := w.attempt(ctx, func() error { return w.runStages(ctx, stages) })
	if failed, ok := errors.AsType[journal.StageError](err); ok {
		return &refusal.Error{Summary: refusal.NothingChanged + "a step failed", Reasons: w.reasons(failed)}
	}
	return err
}

// Atomically makes one change of all those that do makes, each of which may be planned on what the last has left.
func (w *Writer) Atomically(ctx context.Context, do func() error) error {
	if w.forecast != nil || w.isAtomic {
		return do()
	}
	w.isAtomic, w.hasRolledBack = true, false
	err := do()
	w.isAtomic = false
	if err == nil {
		return w.attempt(ctx, func() error { return nil })
	}
	if w.operation.IsHalfDone() {
		return cmp.Or(w.rollBack(ctx, w.operation), err)
	}
	return err
}

// CanGoOn reports, within Atomically, whether the changes so far still stand after a failure.
func (w *Writer) CanGoOn() bool { return !w.hasRolledBack }

// WriteFiles writes files, all or none, and moves no component.
func (w *Writer) WriteFiles(ctx context.Context, files ...FileChange) error {
	return w.writeWithNotes(ctx, w.fileStage(files), nil)
}

// writeWithNotes runs the steps that write files and then the notes, all or nothing.
func (w *Writer) writeWithNotes(ctx context.Context, steps, notes journal.Stage) error {
	err := w.attempt(ctx, func() error {
		if err := w.operation.Run(ctx, steps); err != nil {
			return err
		}
		return w.takeNotes(ctx, notes)
	})
	if failed, ok := errors.AsType[journal.StageError](err); ok {
		return &refusal.Error{Summary: "a file cannot be written", Reasons: w.reasons(failed), Next: "Fix that, and run the same command again."}
	}
	return err
}

// takeNotes updates baselines and the inventory. With no other change, that is no operation to undo.
func (w *Writer) takeNotes(ctx context.Context, notes journal.Stage) error {
	if w.operation.IsEmpty() {
		return w.Site().RunUnrecorded(ctx, notes)
	}
	return w.operation.Run(ctx, notes)
}

// Rebranch puts trees on other branches, all or none, as a part of the operation. A dry run does nothing.
func (w *Writer) Rebranch(ctx context.Context, placements []*topics.Placement) error {
	if len(placements) == 0 || w.forecast != nil {
		return nil
	}
	var stage journal.Stage
	for _, p := range placements {
		stage = append(stage, &journal.Rebranch{Path: w.Place(p.Path), Change: p.Change})
	}
	err := w.attempt(ctx, func() error { return w.operation.Run(ctx, stage) })
	if failed, ok := errors.AsType[journal.StageError](err); ok {
		return &refusal.Error{
			Summary: refusal.NothingChanged + refusal.Count(len(failed), "component") + " cannot get the branch",
			Reasons: w.reasons(failed), Next: "Fix that, and run the same command again.",
		}
	}
	return err
}
