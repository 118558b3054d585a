package engine

import (
	"cmp"
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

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
	w.isAtomic = true
	err := do()
	if w.isAtomic = false; err == nil {
		return w.attempt(ctx, func() error { return nil })
	}
	if w.operation.IsHalfDone() {
		return cmp.Or(w.rollBack(ctx, w.operation), err)
	}
	return err
}

// StartOver enters what has been done so far in the log, and makes the rest of the command an operation of its own.
func (w *Writer) StartOver() error {
	if w.operation == nil || w.operation.IsEmpty() {
		return nil
	}
	if err := w.operation.End(); err != nil {
		return err
	}
	w.operation, w.hasChanged = w.Site().Begin(w.operation.Command(), false), true
	return nil
}
