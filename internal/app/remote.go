package app

import (
	"cmp"
	"context"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/command/remote"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/forks"
	"github.com/scmproj/git-scmproj/internal/workspace/worktrees"
)

// Forks lists the remotes that AddFork has made.
func (a *App) Forks(ctx context.Context) ([]forks.Fork, error) {
	w, err := a.openTop(ctx)
	if err != nil {
		return nil, err
	}
	found := []forks.Fork{}
	for _, fork := range forks.Of(ctx, w) {
		found = append(found, forks.Fork{Name: fork.Name, URL: repourl.Mask(fork.URL)})
	}
	return found, nil
}

// AddFork gives each repository a remote.
func (a *App) AddFork(ctx context.Context, fork forks.Fork) (*remote.Report, error) {
	if err := cmp.Or(checkRemoteName(fork.Name), vet.URL(fork.URL)); err != nil {
		return nil, UsageError(err.Error())
	}
	if !strings.Contains(fork.URL, workspace.ComponentTemplate) {
		return nil, UsageError("the URL needs " + workspace.ComponentTemplate + " where each repository's name goes, as in 'https://example.com/me/" + workspace.ComponentTemplate + ".git'")
	}
	return change(ctx, a, a.openTop, "remote", func(w *engine.Writer) (*remote.Report, error) { return remote.Add(ctx, w, fork, a.DryRun) })
}

// RemoveFork takes a remote from each repository.
func (a *App) RemoveFork(ctx context.Context, name string) (*remote.Report, error) {
	return change(ctx, a, a.openTop, "remote", func(w *engine.Writer) (*remote.Report, error) { return remote.Remove(ctx, w, name, a.DryRun) })
}

// elsewhere returns where the engine looks for a pin that a component's URL lacks: in the other worktrees, then in the forks.
func elsewhere(w *workspace.Workspace) func(context.Context, *workspace.Workspace, *workspace.Component, vcs.Repository, vcs.Revision) bool {
	lenders := sync.OnceValue(func() worktrees.Lenders { return worktrees.Others(w.Site()) })
	return func(ctx context.Context, w *workspace.Workspace, c *workspace.Component, repo vcs.Repository, id vcs.Revision) bool {
		return lenders().Borrow(ctx, c.ID, repo, id) || forks.Fetch(ctx, w, c, repo, id)
	}
}
