package staging

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/bzr"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// Changes lists the changes that the pathspecs match, or with none all, with each untracked file by itself.
func Changes(ctx context.Context, repo vcs.Repository, pathspecs []string) ([]vcs.Change, error) {
	if repo, isGit := git.From(repo); isGit {
		return repo.ChangesAt(ctx, pathspecs)
	}
	changes, err := repo.(*bzr.Repository).ChangesByFile(ctx)
	return slices.DeleteFunc(changes, func(change vcs.Change) bool { return len(pathspecs) > 0 && !Matches(pathspecs, change.Path) }), err
}

// Matches reports whether one of the pathspecs names the file or a directory above it. A star matches slashes too.
func Matches(pathspecs []string, file string) bool {
	return slices.ContainsFunc(pathspecs, func(pathspec string) bool {
		pathspec = path.Clean(pathspec)
		return relpath.Match(pathspec, file) || relpath.Within(file, pathspec)
	})
}

// Unstaged returns the paths of the changes that are not staged in full. The repositories among them are set apart:
// git would stage one as a submodule.
func Unstaged(changes []vcs.Change) (paths, repositories []string) {
	for _, change := range changes {
		switch dir, isRepository := strings.CutSuffix(change.Path, "/"); {
		case isRepository:
			repositories = append(repositories, dir)
		case change.Untracked && change.Path == meta.LocalPath:
		case change.Unstaged || change.Untracked || change.Conflicted:
			paths = append(paths, change.Path)
		}
	}
	return paths, repositories
}

// Add stages the paths as they are on disk, or their removal.
func Add(ctx context.Context, repo vcs.Repository, paths []string) error {
	if gitRepo, isGit := git.From(repo); isGit && len(paths) > 0 {
		return gitRepo.Add(ctx, paths)
	}
	return vcs.CommitterOf(repo).Stage(ctx, paths...)
}
