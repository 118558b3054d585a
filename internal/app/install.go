package app

import (
	"context"
	"io"

	"github.com/scmproj/git-scmproj/internal/command/install"
	"github.com/scmproj/git-scmproj/internal/command/publish"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// Install registers the merge driver, the Breezy plugin or the hooks, or removes them.
func (a *App) Install(ctx context.Context, parts install.Parts) (install.Report, error) {
	installer := install.Installer{Parts: parts, Git: a.git, Open: a.Open, Dir: a.Dir, Program: a.Program, DryRun: a.DryRun, Warn: a.warn}
	return installer.Run(ctx)
}

// FollowRoot runs the checkout that is due after git called a hook with args. The result is nil if none is.
func (a *App) FollowRoot(ctx context.Context, name install.Hook, args []string) (*engine.Result, error) {
	if !install.HooksApply(a.Dir) {
		return nil, nil
	}
	w, err := a.Open(ctx)
	if err != nil || w.Repo == nil {
		return nil, err
	}
	request, due := install.DueCheckout(ctx, w, name, args)
	if !due {
		return nil, nil
	}
	request.DryRun, request.FollowTopic = a.DryRun, true
	return operate(ctx, a.writer(w), a.operation("checkout"), func(w *engine.Writer) (*engine.Result, error) { return w.Run(ctx, request) })
}

// CheckPush is the pre-push hook, and input is what git tells that. It asks the remotes for the pins of what is pushed.
func (a *App) CheckPush(ctx context.Context, input io.Reader) error {
	if !install.HooksApply(a.Dir) {
		return nil
	}
	revisions, err := install.Pushed(input)
	if err != nil || len(revisions) == 0 {
		return err
	}
	w, err := a.Open(ctx)
	if err != nil || w.Repo == nil {
		return err
	}
	if revisions = install.Commits(ctx, w, revisions); len(revisions) == 0 {
		return nil
	}
	_, err = a.warnOfPublished(publish.Check(ctx, w, publish.CheckOptions{Revisions: revisions, AsPublish: true}))
	return err
}
