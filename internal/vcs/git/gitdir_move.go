package git

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// modulesDir is where a git directory keeps those of its submodules, each under the submodule's name.
const modulesDir = "modules"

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

// HasTreeAt reports whether the working tree of a git repository starts at path. No process.
func (r *Repository) HasTreeAt(path string) bool {
	_, err := r.system.At(r.file(path))
	return err == nil
}

// Stores reports whether r keeps the git directory of a submodule with that name.
func (r *Repository) Stores(name string) bool {
	return filepath.IsLocal(name) && files.Exists(filepath.Join(r.StorePath(name), "HEAD"))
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

// StorePath is where r keeps, or would keep, the git directory of the submodule with that name.
func (r *Repository) StorePath(name string) string { return filepath.Join(r.own(modulesDir), name) }

// Release makes the submodule at path a repository of its own: its git directory moves into its
// tree. Release and Absorb each finish, or take back, what the other left when it was cut short.
func (r *Repository) Release(ctx context.Context, path, name string) error {
	tree, store := r.file(path), r.StorePath(name)
	dotGit := filepath.Join(tree, ".git")
	if !isDirectory(dotGit) {
		if !isDirectory(tree) || !r.Stores(name) {
			return nil
		}
		if err := noteDependents(store, tree); err != nil {
			return err
		}
		if err := r.system.setWorktree(ctx, store, ""); err != nil {
			return err
		}
		if err := os.Remove(dotGit); err != nil && !files.IsAbsent(err) {
			return err
		}
		if err := files.Move(store, dotGit); err != nil {
			return err
		}
	}
	// Rmdir fails on a directory that is not empty, and that ends the climb.
	for dir := filepath.Dir(store); dir != filepath.Clean(r.gitDir) && syscall.Rmdir(dir) == nil; {
		dir = filepath.Dir(dir)
	}
	return r.system.mendDependents(ctx, dotGit, tree)
}

// Absorb is the reverse of Release. It returns vcs.ErrNewerWork if r already keeps another repository under that name.
func (r *Repository) Absorb(ctx context.Context, path, name string) error {
	tree, store := r.file(path), r.StorePath(name)
	if dotGit := filepath.Join(tree, ".git"); isDirectory(dotGit) {
		if r.Stores(name) {
			return vcs.ErrNewerWork
		}
		if err := noteDependents(dotGit, tree); err != nil {
			return err
		}
		if err := os.MkdirAll(filepath.Dir(store), 0o777); err != nil {
			return err
		}
		if err := files.Move(dotGit, store); err != nil {
			return err
		}
	}
	if !isDirectory(tree) || !r.Stores(name) {
		return nil
	}
	if err := r.system.connect(ctx, store, tree); err != nil {
		return err
	}
	return r.system.mendDependents(ctx, store, tree)
}

// connect makes a submodule's git directory and its tree point at each other.
func (s *System) connect(ctx context.Context, gitDir, tree string) error {
	if err := writeGitFile(tree, pathBetween(tree, gitDir)); err != nil {
		return err
	}
	return s.setWorktree(ctx, gitDir, pathBetween(gitDir, tree))
}

func writeGitFile(tree, gitDir string) error {
	return files.Replace(filepath.Join(tree, ".git"), []byte("gitdir: "+filepath.ToSlash(gitDir)+"\n"), 0o666)
}

// worktreeSetting returns core.worktree, and the file that it belongs in: a sparse checkout has moved it to its own.
func worktreeSetting(gitDir string) (file, value string) {
	place := gitconfig.Place{GitDir: gitDir, CommonDir: gitDir}
	file = filepath.Join(gitDir, "config")
	config, _ := place.File(file)
	if value = config.Get("core.worktree"); value == "" && config.Bool("extensions.worktreeconfig", false) {
		file = filepath.Join(gitDir, "config.worktree")
		config, _ = place.File(file)
		value = config.Get("core.worktree")
	}
	return file, value
}

func (s *System) setWorktree(ctx context.Context, gitDir, tree string) error {
	file, now := worktreeSetting(gitDir)
	if now == tree && tree != "" {
		return nil
	}
	if now == "" && tree != "" {
		return appendSettings(file, gitconfig.Section("core", "", gitconfig.Entry{Key: "worktree", Value: tree}))
	}
	return s.editSettingsFile(ctx, file, "core.worktree", tree)
}

// pathBetween returns the way from one directory to another, with slashes, as git would follow it.
func pathBetween(from, to string) string {
	way, err := filepath.Rel(files.RealPath(from), files.RealPath(to))
	if err != nil {
		way = to
	}
	return filepath.ToSlash(way)
}

// follow returns where a path that may be relative leads from a directory.
func follow(from, way string) string {
	if way = filepath.FromSlash(strings.TrimRight(way, "\r\n")); filepath.IsAbs(way) {
		return way
	}
	return filepath.Join(files.RealPath(from), way)
}

func isDirectory(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
