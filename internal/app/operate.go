package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/worktrees"
)

// An opener finds the workspace of a command.
type opener func(context.Context) (*workspace.Workspace, error)

// change opens the workspace, and runs do as the one operation of a command. If the user changes what
// do has planned on, it runs again.
func change[Result any](ctx context.Context, a *App, open opener, command string, do func(*engine.Writer) (Result, error)) (result Result, err error) {
	w, err := open(ctx)
	if err != nil {
		return result, err
	}
	operation := a.operation(command)
	operation.Replans = true
	return operate(ctx, a.writer(w), operation, do)
}

// operate returns what do returns, which may be both a result and an error.
func operate[Result any](ctx context.Context, w *engine.Writer, operation engine.Operation, do func(*engine.Writer) (Result, error)) (result Result, err error) {
	err = w.Operate(ctx, operation, func() (err error) {
		if err := checkNotStopped(w.Workspace, operation.Command); err != nil {
			return err
		}
		if !operation.DryRun {
			worktrees.Mend(ctx, w.Site(), operation.Command == "worktree")
		}
		result, err = do(w)
		return err
	})
	return result, err
}

func (a *App) operation(command string) engine.Operation {
	return engine.Operation{Command: command, DryRun: a.DryRun}
}

// repairFirst rolls back a command that was killed, as every operation does when it begins. It is for a
// command that has to read files before it can begin.
func (a *App) repairFirst(ctx context.Context, command string) error {
	w, err := a.Open(ctx)
	if err != nil {
		// The command needs no project here, and reports any other failure when it opens its own.
		return nil
	}
	if interrupted, err := w.Interrupted(); interrupted == nil {
		return err
	}
	_, err = operate(ctx, a.writer(w), a.operation(command), func(*engine.Writer) (nothing struct{}, _ error) { return nothing, nil })
	return err
}
