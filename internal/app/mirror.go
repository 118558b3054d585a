package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/mirror"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// Mirror makes or refreshes the mirror in dir. It is no operation, as the workspace stays as it is.
func (a *App) Mirror(ctx context.Context, dir string, revisions []string, repair bool) (*mirror.Result, error) {
	if dir == "" || !repourl.IsPath(dir) {
		return nil, UsageError("DIR must be a directory on this machine")
	}
	if err := checkRevisions(revisions); err != nil {
		return nil, err
	}
	_, survey, err := a.Load(ctx)
	if err != nil {
		return nil, err
	}
	return mirror.Run(ctx, survey, mirror.Options{
		DepositOptions: git.DepositOptions{Dir: a.Path(dir), Repair: repair, DryRun: a.DryRun}, Revisions: revisions, Selection: a.Selection,
	})
}

// useMirror makes a clone of rootURL read the mirror at location, if there is one.
func (a *App) useMirror(location, rootURL string) error {
	if location == "" {
		return nil
	}
	if err := vet.URL(location); err != nil {
		return err
	}
	return a.git.CloneFromVault(repourl.From(a.Dir, location), rootURL)
}

func storeMirror(ctx context.Context, w *workspace.Workspace) error {
	if repo, isGit := git.From(w.Repo); isGit {
		return repo.RememberVault(ctx)
	}
	return nil
}
