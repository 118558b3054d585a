package recopy

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/snapshot"
)

// FilesWithPins returns the tree of a commit with other pins. project is what that commit holds, and may be of any kind.
func FilesWithPins(ctx context.Context, repo *git.Repository, project *workspace.Project, commit vcs.Revision, pins snapshot.Pins) (vcs.Revision, error) {
	if project.Kind != workspace.Manifest {
		return repo.FilesWithPins(ctx, commit, pins, project.Config.SnapshotStyle)
	}
	rewrites, err := project.Store.Rewrite(project, pins)
	files := commit
	for i := 0; i < len(rewrites) && err == nil; i++ {
		files, err = repo.FilesWith(ctx, files, relpath.Between(project.RepoPath, rewrites[i].Path), rewrites[i].New)
	}
	return files, err
}
