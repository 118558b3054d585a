package scmproj

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/engine"
)

// UndoOptions are the flags of the undo command.
type UndoOptions struct {
	// DryRun only plans.
	DryRun bool
}

// Replayed says what undoing one operation did.
type Replayed struct {
	// Command is its name as a user types it, such as "update".
	Command string
	// Changes have paths from the outermost project's root.
	Changes []Change
}

// Undo takes back the newest call or command that changed anything in the outermost project, and when
// called again the one before. It passes over pushes, and refuses where newer work would be lost.
func (w *Workspace) Undo(ctx context.Context, options UndoOptions) ([]Replayed, error) {
	return call(ctx, w, options.DryRun, func(a *app.App) ([]Replayed, error) {
		undone, err := a.Undo(ctx, nil)
		return replayedOf(undone), err
	})
}

func replayedOf(operations []engine.Replayed) (replayed []Replayed) {
	for _, operation := range operations {
		replayed = append(replayed, Replayed{Command: operation.Command, Changes: changesOf(&operation.Result)})
	}
	return replayed
}
