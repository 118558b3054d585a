package scmproj

import (
	"context"
	"time"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// An OperationID numbers a workspace's operations from 1. None is used twice.
type OperationID int

// An Operation is a call or command that changed the workspace.
type Operation struct {
	ID OperationID
	// Command is its name as a user types it, such as "update".
	Command string
	Time    time.Time
	// Summary is one line for people. Its wording may change.
	Summary string
	Undone  bool
}

// History lists the operations of the outermost project, newest first.
func (w *Workspace) History(ctx context.Context) ([]Operation, error) {
	return call(ctx, w, false, func(a *app.App) (operations []Operation, err error) {
		logged, err := a.History(ctx)
		for _, o := range logged {
			operations = append(operations, Operation{ID: OperationID(o.ID), Command: o.Command, Time: o.Time, Summary: o.Summary, Undone: o.Undone})
		}
		return operations, err
	})
}

// UndoOptions are the flags of the undo command.
type UndoOptions struct {
	// To, unless 0, undoes all the operations after that one, or else none of them.
	To OperationID
	// DryRun only plans.
	DryRun bool
}

// RedoOptions are the flags of the redo command.
type RedoOptions struct {
	// DryRun only plans.
	DryRun bool
}

// Replayed says what undoing or redoing one operation did.
type Replayed struct {
	// ID is 0 for a command that was killed before it finished anything.
	ID OperationID
	// Command is its name as a user types it, such as "update".
	Command string
	// Changes have paths from the outermost project's root.
	Changes []Change
}

// Undo undoes the newest call or command that changed anything in the outermost project, and when
// called again the one before. It passes over pushes, and refuses where newer work would be lost.
func (w *Workspace) Undo(ctx context.Context, options UndoOptions) ([]Replayed, error) {
	var to *journal.ID
	if options.To != 0 {
		to = new(journal.ID(options.To))
	}
	return call(ctx, w, options.DryRun, func(a *app.App) ([]Replayed, error) {
		undone, err := a.Undo(ctx, to)
		return replayedOf(undone), err
	})
}

// Redo does again the operation that was undone last. It refuses where newer work would be lost, and
// once another operation has changed the workspace.
func (w *Workspace) Redo(ctx context.Context, options RedoOptions) ([]Replayed, error) {
	return call(ctx, w, options.DryRun, func(a *app.App) ([]Replayed, error) {
		redone, err := a.Redo(ctx)
		return replayedOf(redone), err
	})
}

func replayedOf(operations []engine.Replayed) (replayed []Replayed) {
	for _, operation := range operations {
		replayed = append(replayed, Replayed{ID: OperationID(operation.ID), Command: operation.Command, Changes: changesOf(&operation.Result)})
	}
	return replayed
}
