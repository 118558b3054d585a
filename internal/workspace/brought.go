package workspace

import (
	"context"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// Door is the way to change anything in the workspace. Its paths are places.
func (w *Workspace) Door() files.Door { return w.Site().Door() }

// StateDoor is the way to change anything in the state directory.
func (w *Workspace) StateDoor() files.Door { return w.Site().StateDoor() }

// DoorTo returns the way to change a file that the user named, which may lie anywhere, and its path there.
func (w *Workspace) DoorTo(name string) (files.Door, string) {
	if place := relpath.Between(w.Top, name); filepath.IsLocal(place) {
		return w.Door(), place
	}
	return files.Beside(name)
}

// CheckWayTo refuses ahead of time a file that DoorTo's door would refuse.
func (w *Workspace) CheckWayTo(name string) error {
	door, file := w.DoorTo(name)
	if err := door.Check(path.Dir(file)); err != nil {
		return fmt.Errorf("%s: %w", relpath.Between(w.Cwd, name), err)
	}
	return nil
}

// broughtLink reports whether a link is versioned, or is one of the project's own. It takes no context,
// as a rollback asks too.
func (w *Workspace) broughtLink(link string) (bool, error) {
	if versioned, err := w.IsVersioned(context.Background(), link); versioned || err != nil {
		return versioned, err
	}
	target, _ := os.Readlink(link)
	places, err := w.links.To(w.State, filepath.ToSlash(target))
	return slices.ContainsFunc(places, func(place string) bool { return isSameEntry(link, relpath.OnDisk(w.Top, place)) }), err
}

// versionedLinks returns a door at root that follows every link but a versioned one.
func (e *Env) versionedLinks(ctx context.Context, root string) files.Door {
	return files.Door{Root: root, Brought: func(link string) (bool, error) { return e.IsVersioned(ctx, link) }}
}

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
		if smuggling.carrier(ctx, repo) != "" {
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
