package app

import (
	"bytes"
	"context"
	"errors"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/command/install"
	"github.com/scmproj/git-scmproj/internal/command/publish"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// FollowRoot runs the checkout that is due after git called a hook with args. The result is nil if none is.
func (a *App) FollowRoot(ctx context.Context, name install.Hook, args []string) (*engine.Result, error) {
	if !a.hooksApply(ctx) {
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

// RunLFSHook runs git-lfs's hook of that name, which ours has replaced. Unlike the rest of a hook's work, it also
// runs when git was started by one of our own commands.
func (a *App) RunLFSHook(ctx context.Context, name install.Hook, args []string, input []byte) (said string, err error) {
	repo, _ := a.git.Around(a.Dir)
	if repo == nil || !name.IsSharedWithLFS() || a.DryRun {
		return "", nil
	}
	if said, err = repo.RunLFSHook(ctx, string(name), args, input); proc.ExitCode(err) > 0 {
		err = errors.New("git lfs " + string(name) + " failed")
	}
	return said, err
}

// PrePush is the pre-push hook, and input is what git tells that. It returns what git-lfs said.
func (a *App) PrePush(ctx context.Context, args []string, input []byte) (said string, err error) {
	if err := a.checkPush(ctx, input); err != nil {
		return "", err
	}
	return a.RunLFSHook(ctx, install.PrePush, args, input)
}

// checkPush asks the remotes for the pins of what is pushed.
func (a *App) checkPush(ctx context.Context, input []byte) error {
	if !a.hooksApply(ctx) {
		return nil
	}
	if repo, _ := a.git.Around(a.Dir); repo != nil {
		warning, err := install.CheckPushHook(ctx, repo, len(input) > 0)
		if err != nil {
			return err
		}
		if warning != "" {
			a.warn(warning)
		}
	}
	revisions, err := install.Pushed(bytes.NewReader(input))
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

// hooksApply is true only in a project's root. Many repositories may share one set of hooks, so an unconverted
// project counts only once git scmproj has been used in it.
func (a *App) hooksApply(ctx context.Context) bool {
	if !install.MayRunHooks() {
		return false
	}
	if workspace.IsProject(a.Dir) {
		return true
	}
	w, err := a.Open(ctx)
	if err != nil || w.Repo == nil || w.Repo.Dir() != w.Cwd || !w.State.Exists() {
		return false
	}
	return w.Kind == workspace.Manifest || files.Exists(filepath.Join(w.Dir, workspace.SubmodulesFile))
}
