package workspace

import (
	"context"
	"os"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// Door is the way to change anything in the workspace. Its paths are places.
func (w *Workspace) Door() files.Door { return w.Site().Door() }

// StateDoor is the way to change anything in the state directory.
func (w *Workspace) StateDoor() files.Door { return w.Site().StateDoor() }

// broughtLink reports whether a link is versioned, or is one of the project's own. It takes no context,
// as a rollback asks too.
func (w *Workspace) broughtLink(link string) (bool, error) {
	if versioned, err := w.IsVersioned(context.Background(), link); versioned || err != nil {
		return versioned, err
	}
	inventory, err := w.State.Inventory()
	target, _ := os.Readlink(link)
	for place, item := range inventory {
		if item.Link == filepath.ToSlash(target) && isSameEntry(link, relpath.OnDisk(w.Top, place)) {
			return true, nil
		}
	}
	return false, err
}

// IsVersioned reports whether any repository around a file or link has it. The nearest one need not
// be the one: git writes into a directory that holds another repository.
func (e *Env) IsVersioned(ctx context.Context, name string) (bool, error) {
	dir, err := filepath.EvalSymlinks(filepath.Dir(name))
	if err != nil {
		dir = filepath.Dir(name)
	}
	name = filepath.Join(dir, filepath.Base(name))
	for _, repo := range e.reposAround(dir) {
		path := relpath.Between(repo.Dir(), name)
		entries, err := repo.Versioned(ctx, path)
		if err != nil {
			return false, err
		}
		for spelt, entry := range entries {
			isThat := spelt == path || vet.Fold(spelt) == vet.Fold(path) && isSameEntry(name, relpath.OnDisk(repo.Dir(), spelt))
			if isThat && entry != vcs.Submodule {
				return true, nil
			}
		}
	}
	return false, nil
}

// reposAround lists the repositories of all systems that start at dir or above it, the nearest first.
// It passes over one that may not be opened, such as another user's.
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
