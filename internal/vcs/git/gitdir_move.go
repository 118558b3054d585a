package git

import (
	"context"
	"os"
	"path/filepath"
	"syscall"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// HasTreeAt reports whether the working tree of a git repository starts at path. No process.
func (r *Repository) HasTreeAt(path string) bool {
	_, err := r.system.At(r.file(path))
	return err == nil
}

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
