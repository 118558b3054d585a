package scmproj

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/app"
)

// UndoOptions are the flags of the undo command.
type UndoOptions struct {
	// DryRun only plans.
	DryRun bool
}

// An UndoResult says what Undo took back.
type UndoResult struct {
	// Command is its name as a user types it, such as "update".
	Command string
	// Changes have paths from the outermost project's root.
	Changes []Change
}

// Undo takes back the last call or command that changed anything in the outermost project. It refuses
// where newer work would be lost.
func (w *Workspace) Undo(ctx context.Context, options UndoOptions) (UndoResult, error) {
	return call(ctx, w, options.DryRun, func(a *app.App) (UndoResult, error) {
		undone, err := a.Undo(ctx)
		if err != nil {
			return UndoResult{}, err
		}
		return UndoResult{Command: undone.Command, Changes: changesOf(&undone.Result)}, nil
	})
}
