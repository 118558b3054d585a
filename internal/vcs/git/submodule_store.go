package git

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitdir"
)

// FillFromStore makes dir the tree of a submodule whose repository r keeps under name, and which has no tree.
// It reports false if there is no such repository, or a tree still uses it.
func (r *Repository) FillFromStore(ctx context.Context, name, dir string) (bool, error) {
	kept := r.keptSubmodule(name)
	if kept == nil || r.TreeOfStore(name) != "" {
		return false, nil
	}
	if at, err := kept.Position(ctx); at.Revision == "" {
		return false, err
	}
	door, tree := files.Beside(dir)
	if err := cmp.Or(door.MkdirAll(tree), r.system.setWorktree(ctx, kept.gitDir, "")); err != nil {
		return false, err
	}
	if err := writeGitFile(dir, files.RealPath(kept.gitDir)); err != nil {
		return false, err
	}
	filling, err := r.system.At(dir)
	if err == nil {
		_, err = filling.unhooked().execDownloading(ctx, call{Args: []string{"read-tree", "--reset", "-u", "--no-recurse-submodules", "HEAD"}})
	}
	return err == nil, err
}

// TreeOfStore returns the tree that uses the repository which r keeps under name, or "".
func (r *Repository) TreeOfStore(name string) string {
	if kept := r.keptSubmodule(name); kept != nil {
		if _, way := worktreeSetting(kept.gitDir); way != "" && files.Exists(filepath.Join(follow(kept.gitDir, way), ".git")) {
			return follow(kept.gitDir, way)
		}
	}
	return ""
}

// CanRetire reports whether the tree of the submodule at path holds nothing but what r's store of it can give again.
func (r *Repository) CanRetire(ctx context.Context, path string) bool {
	inner := r.submodule(path)
	if inner == nil || r.StoredAs(path) == "" {
		return false
	}
	at, _ := inner.Position(ctx)
	isDisposable, _ := inner.isDisposable(ctx, at.Revision)
	return isDisposable
}

// Retire removes such a tree, and leaves its repository with r, as git rm does.
func (r *Repository) Retire(ctx context.Context, path, name string) error {
	if r.StoredAs(path) != name || !r.CanRetire(ctx, path) {
		return vcs.Outdated("it was worked in")
	}
	if err := r.emptyDir(path); err != nil {
		return err
	}
	// To git, a gitlink with no directory is a deletion.
	if staged, _ := r.stagedGitlinks(ctx, []string{path}); staged[path] == "" && r.door().RemoveDir(path) {
		r.door().PruneAbove(path)
	}
	return r.system.setWorktree(ctx, r.StorePath(name), "")
}

// Reinstate takes Retire back, however far that came. It returns vcs.ErrNewerWork if something else is at the path.
func (r *Repository) Reinstate(ctx context.Context, path, name string) error {
	const filling = "scmproj-filling"
	if r.StoredAs(path) != name {
		if !files.IsVacant(r.file(path)) {
			return vcs.ErrNewerWork
		}
		own := files.Door{Root: r.gitDir}
		if err := own.RemoveAll(filling); err != nil {
			return err
		}
		if isKept, err := r.FillFromStore(ctx, name, r.own(filling)); !isKept {
			return err
		}
		r.door().RemoveEmpty(path)
		if err := own.Move(filling, r.door(), path); err != nil {
			return err
		}
	}
	return r.system.connect(ctx, r.StorePath(name), r.file(path))
}

// StoreHas reports whether one of the repositories that r keeps for submodules has the commit.
func (r *Repository) StoreHas(ctx context.Context, commit vcs.Revision) bool {
	return slices.ContainsFunc(gitdir.OfSubmodules(r.gitDir), func(dir string) bool {
		isHere, _ := r.system.submoduleStore(dir).has(ctx, commit)
		return isHere
	})
}
