package lostpins

import (
	"context"
	"os"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// aborted reports whether the operation that dropped the pin was given up.
func (e entry) aborted(ctx context.Context, project vcs.Repository, now vcs.Position) bool {
	if e.ByMerge {
		return e.At == now && !merging(ctx, project)
	}
	if e.Reflog <= 0 {
		return false
	}
	// This is the only trace that --abort and --skip leave of a cherry-pick or a revert.
	updates := headUpdates(ctx, project)
	return len(updates) > e.Reflog && updates[e.Reflog].Message == "reset: moving to "+string(e.At.Revision)
}

func merging(ctx context.Context, project vcs.Repository) bool {
	_, err := os.Stat(filepath.Join(project.ControlDir(), "SQUASH_MSG"))
	return err == nil || project.Underway(ctx) == "merge"
}

// headUpdates is empty where there is no telling, and then the pin goes on being mentioned.
func headUpdates(ctx context.Context, project vcs.Repository) []git.ReflogEntry {
	repo, isGit := git.From(project)
	if !isGit {
		return nil
	}
	updates, _ := repo.Reflog(ctx, "HEAD")
	return updates
}
