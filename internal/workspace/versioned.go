package workspace

import (
	"context"
	"os"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// IsVersioned reports whether any repository around a file or link has it. The nearest one need not
// be the one: git writes into a directory that holds another repository.
func (e *Env) IsVersioned(ctx context.Context, name string) (bool, error) {
	holder, err := e.findVersioned(ctx, name, func(found string, entry vcs.Entry) bool {
		return entry != vcs.Submodule && isSameEntry(found, name)
	})
	return holder != nil, err
}

// findVersioned returns the nearest repository that has a wanted entry at or below name, or nil.
// Beyond the nearest of all, it passes over one that cannot be read.
func (e *Env) findVersioned(ctx context.Context, name string, wanted func(name string, entry vcs.Entry) bool) (vcs.Repository, error) {
	dir := files.RealPath(filepath.Dir(name))
	smuggling := e.newSmugglingCheck()
	for i, repo := range e.reposAround(dir) {
		if smuggling.smuggler(ctx, repo) != "" {
			continue
		}
		entries, err := repo.Versioned(ctx, relpath.Between(repo.Dir(), filepath.Join(dir, filepath.Base(name))))
		if err != nil && (i == 0 || ctx.Err() != nil) {
			return nil, err
		}
		for path, entry := range entries {
			if wanted(relpath.OnDisk(repo.Dir(), path), entry) {
				return repo, nil
			}
		}
	}
	return nil, nil
}

// reposAround lists the repositories that start at dir or above it, the nearest first. It passes over
// one that may not be opened, such as another user's.
func (e *Env) reposAround(dir string) []vcs.Repository {
	var repos []vcs.Repository
	for dir := range upwards(dir) {
		for _, system := range e.Systems {
			if repo, err := system.Open(dir); err == nil {
				repos = append(repos, repo)
			}
		}
	}
	return repos
}

// isSameEntry reports whether the file system takes two names for one. It follows no link at their end.
func isSameEntry(a, b string) bool {
	first, firstErr := os.Lstat(a)
	second, secondErr := os.Lstat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
