package git

import (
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
	if err := kept.saveStaged(ctx); err != nil {
		return false, err
	}
	door, tree := files.Beside(dir)
	if err := door.MkdirAll(tree); err != nil {
		return false, err
	}
	if err := r.system.setWorktree(ctx, kept.gitDir, ""); err != nil {
		return false, err
	}
	if err := writeGitFile(dir, files.RealPath(kept.gitDir)); err != nil {
		return false, err
	}
	filling, err := r.system.At(dir)
	if err == nil {
		err = filling.writeHead(ctx)
	}
	return err == nil, err
}

// saveStaged keeps what a submodule had staged when its tree was deleted, since filling it again resets the index.
func (r *Repository) saveStaged(ctx context.Context) error {
	entries, err := r.uncommittedEntries(ctx)
	staged := map[string]version{}
	for _, entry := range entries {
		if entry.Stage == 0 && !entry.IntentToAdd {
			staged[entry.Path] = entryVersion(entry)
		}
	}
	if len(staged) > 0 {
		_, err = r.saveVersions(ctx, staged, staged, "")
	}
	return err
}

// writeHead fills an empty tree. git passes over files marked skip-worktree, so their marks are off meanwhile.
func (r *Repository) writeHead(ctx context.Context) error {
	overlooked, err := r.overlookedFiles(ctx)
	if err != nil {
		return err
	}
	if err := r.markFiles(ctx, "--no-skip-worktree", overlooked); err != nil {
		return err
	}
	if _, err := r.unhooked().execDownloading(ctx, call{Args: []string{"read-tree", "--reset", "-u", "--no-recurse-submodules", "HEAD"}}); err != nil {
		return err
	}
	disk := r.disk()
	return r.markFiles(ctx, skipWorktree, slices.DeleteFunc(overlooked, func(path string) bool { return !disk.hasFile(path) }))
}

// UnderwayInStore is Underway for the submodule whose repository r keeps under name, if that has lost its tree.
func (r *Repository) UnderwayInStore(ctx context.Context, name string) string {
	if kept := r.keptSubmodule(name); kept != nil && r.TreeOfStore(name) == "" {
		return kept.Underway(ctx)
	}
	return ""
}

// TreeOfStore returns the tree that uses the repository which r keeps under name, or "".
func (r *Repository) TreeOfStore(name string) string {
	if kept := r.keptSubmodule(name); kept != nil {
		if _, way := worktreeSetting(kept.gitDir); way != "" && files.Exists(filepath.Join(followPath(kept.gitDir, way), ".git")) {
			return followPath(kept.gitDir, way)
		}
	}
	return ""
}

// StoreHas reports whether one of the repositories that r keeps for submodules has the commit.
func (r *Repository) StoreHas(ctx context.Context, commit vcs.Revision) bool {
	return slices.ContainsFunc(gitdir.OfSubmodules(r.gitDir), func(dir string) bool {
		isHere, _ := r.system.submoduleStore(dir).has(ctx, commit)
		return isHere
	})
}

// modulesDir is where a git directory keeps those of its submodules, each under the submodule's name.
const modulesDir = "modules"

// StorePath is where r keeps, or would keep, the git directory of the submodule with that name.
func (r *Repository) StorePath(name string) string { return filepath.Join(r.own(modulesDir), name) }

// Stores reports whether r keeps the git directory of a submodule with that name.
func (r *Repository) Stores(name string) bool {
	return filepath.IsLocal(name) && files.Exists(filepath.Join(r.StorePath(name), "HEAD"))
}

// StoredAs returns the name under which r keeps the git directory of the tree at path, or "" if
// that tree is no submodule of r's, or keeps its own. No process.
func (r *Repository) StoredAs(path string) string {
	inner, err := r.system.At(r.file(path))
	if err != nil || inner.isLinkedWorktree() {
		return ""
	}
	name, err := filepath.Rel(files.RealPath(r.own(modulesDir)), files.RealPath(inner.gitDir))
	if err != nil || !filepath.IsLocal(name) || name == "." {
		return ""
	}
	return filepath.ToSlash(name)
}

// Absorber returns the repository, at or below top, that keeps r's git directory as a submodule's, with
// r's path and name in it. outer is nil if there is none. No process.
func (r *Repository) Absorber(top string) (outer *Repository, path, name string) {
	for dir := filepath.Dir(r.dir); len(dir) >= len(top) && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if outer, err := r.system.At(dir); err == nil {
			path = filepath.ToSlash(r.dir[len(dir)+1:])
			if name = outer.StoredAs(path); name != "" {
				return outer, path, name
			}
		}
	}
	return nil, "", ""
}

// keptSubmodule returns the repository of a submodule that may have lost its tree, or nil.
func (r *Repository) keptSubmodule(name string) *Repository {
	if !r.Stores(name) {
		return nil
	}
	return r.system.submoduleStore(r.StorePath(name))
}

// submoduleStore opens a submodule's git directory without its tree.
func (s *System) submoduleStore(dir string) *Repository {
	store := s.bare(dir)
	store.traits.LostItsTree, store.traits.IsSubmodule = true, true
	return store
}

// CanStore reports whether the git directory of the tree at path could move to r, under that name.
func (r *Repository) CanStore(path, name string) bool {
	return isDirectory(r.file(path+"/.git")) && r.HasRoomFor(name)
}

// HasRoomFor is CanStore for a tree that is not there yet.
func (r *Repository) HasRoomFor(name string) bool {
	return filepath.IsLocal(name) && !r.storesAbove(name) && !files.Exists(r.StorePath(name))
}

// storesAbove reports whether the git directory for name, a relative path, would lie inside that of another submodule.
func (r *Repository) storesAbove(name string) bool {
	for above := filepath.Dir(name); above != "."; above = filepath.Dir(above) {
		if r.Stores(above) {
			return true
		}
	}
	return false
}

// mayKeepSubmodule reports false for a name that git refuses: one that leads out of modules, or into another's repository.
func (r *Repository) mayKeepSubmodule(name string) bool {
	if !filepath.IsLocal(name) || filepath.ToSlash(filepath.Clean(name)) != name || name == "." {
		return false
	}
	return !r.storesAbove(name) && (r.Stores(name) || !files.Exists(r.StorePath(name)))
}
