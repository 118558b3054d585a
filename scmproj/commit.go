package scmproj

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/command/commit"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/snapshot"
)

// CommitOptions are the flags of the commit command.
type CommitOptions struct {
	// Components, unless empty, commits only these names or paths, and the meta files above them.
	Components []string
	// All commits every change to a tracked file, staged or not.
	All bool
	// DryRun only plans.
	DryRun bool
}

// A CommitResult says what Commit did.
type CommitResult struct {
	// Commits are in the order in which they were made: innermost first.
	Commits []MadeCommit
	SnapshotResult
	// Unstaged holds the paths of the repositories whose changes were left out for want of All.
	Unstaged []string
}

// A MadeCommit is a commit in one repository. The root's path is ".".
type MadeCommit struct {
	Path string
	// Revision is empty in a dry run, and Branch on a detached HEAD.
	Revision snapshot.Revision
	Branch   string
	// Files leaves out the snapshot.
	Files []string
	// Said is what the hooks printed.
	Said string
}

// Commit commits what is staged in each component, and then pins and commits each project above. With an
// error, or if ctx ends, the commits made so far stay, and the result holds them. A second call does the
// rest, and Undo undoes them.
func (w *Workspace) Commit(ctx context.Context, message string, options CommitOptions) (CommitResult, error) {
	return call(ctx, w, options.DryRun, func(a *app.App) (CommitResult, error) {
		committed, err := a.Commit(ctx, app.CommitOptions{Options: commit.Options{Message: message, All: options.All, Components: options.Components}})
		if committed.Report == nil {
			return CommitResult{}, err
		}
		result := CommitResult{SnapshotResult: recordedBy(committed.Plans), Unstaged: committed.Unstaged}
		for _, made := range committed.Commits {
			result.Commits = append(result.Commits, MadeCommit{
				Path: made.Path, Revision: made.Revision, Branch: made.Branch, Files: made.Files, Said: repourl.Mask(made.Said),
			})
		}
		return result, err
	})
}
