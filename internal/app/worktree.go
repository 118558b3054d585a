package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/worktree"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// Worktrees lists the project's worktrees.
func (a *App) Worktrees(ctx context.Context) ([]worktree.Entry, error) {
	w, err := a.openTop(ctx)
	if err != nil {
		return nil, err
	}
	return worktree.List(ctx, w)
}

// AddWorktree makes a second workspace on the same repositories.
func (a *App) AddWorktree(ctx context.Context, options worktree.Options) (*worktree.Report, error) {
	if options.Dir == "" {
		return nil, UsageError("the directory's name is empty")
	}
	return change(ctx, a, a.openTop, "worktree", func(w *engine.Writer) (*worktree.Report, error) {
		return worktree.Add(ctx, w, options, a.request(), func(ctx context.Context, dir string, request engine.Request) (*engine.Result, error) {
			next := a.Next()
			defer next.git.Close()
			next.arrival = a.arrival
			return next.fillWorktree(ctx, dir, options.Dir, request)
		})
	})
}

// fillWorktree checks out the new workspace at dir, which the user knows as typed.
func (a *App) fillWorktree(ctx context.Context, dir, typed string, request engine.Request) (*engine.Result, error) {
	w, err := a.openAt(ctx, dir)
	if err != nil {
		return nil, err
	}
	if !holdsProject(w) {
		return nil, refusal.New(refusal.NothingChanged+"that revision of the root holds no project", "for the root alone: git worktree add "+refusal.Word(typed))
	}
	w.Warn = func(text string) { a.warn(advice.Place{}.Below(typed).Reword(text)) }
	// As with a clone, an undo typed there must not remove every component.
	return operate(ctx, a.writer(w), engine.Operation{Command: "worktree", Permanent: true}, func(w *engine.Writer) (*engine.Result, error) {
		return w.Run(ctx, request)
	})
}

// RemoveWorktree removes a worktree, unless it holds work. With force, uncommitted files do not count.
func (a *App) RemoveWorktree(ctx context.Context, dir string, force bool) (*worktree.Report, error) {
	return change(ctx, a, a.openTop, "worktree", func(w *engine.Writer) (*worktree.Report, error) { return worktree.Remove(ctx, w, dir, force, a.DryRun) })
}
