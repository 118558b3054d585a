package git

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitdir"
)

// Relocated mends the links between this tree, its git directory, its submodules and its linked
// worktrees, after the tree was renamed from oldDir.
func (r *Repository) Relocated(ctx context.Context, oldDir string) error {
	if err := r.relinkGitDir(ctx); err != nil {
		return err
	}
	if r.isLinkedWorktree() {
		if err := r.relinkWorktree(ctx, oldDir); err != nil {
			return err
		}
	} else if err := r.repairWorktrees(ctx, oldDir, r.dir); err != nil {
		return err
	}
	// A submodule that is not checked out may have worktrees too.
	for _, store := range gitdir.OfSubmodules(r.gitDir) {
		if err := r.system.submoduleStore(store).repairWorktrees(ctx, oldDir, r.dir); err != nil {
			return err
		}
	}
	if !files.Exists(r.file(gitmodulesFile)) {
		return nil
	}
	submodules, err := r.checkedOutSubmodules(ctx)
	if err != nil {
		return err
	}
	for path, submodule := range submodules {
		if err := submodule.Relocated(ctx, filepath.Join(oldDir, path)); err != nil {
			return err
		}
	}
	return nil
}

// repairWorktrees reconnects r's linked worktrees, after a directory that held r or some of them was renamed.
// git worktree repair cannot follow a relative link that far, and before 2.31 fails if both ends have moved.
func (r *Repository) repairWorktrees(ctx context.Context, oldDir, newDir string) error {
	oldDir, newDir = files.RealPathToBe(oldDir), files.RealPath(newDir)
	for _, name := range r.worktreeNames() {
		gitDir := files.RealPath(r.own(worktreesDir + "/" + name))
		way, err := os.ReadFile(filepath.Join(gitDir, "gitdir"))
		if connected, _ := treeOf(gitDir); err != nil || connected != "" || name == scratchName {
			continue
		}
		tree := filepath.Dir(filepath.FromSlash(strings.TrimRight(string(way), "\r\n")))
		if !filepath.IsAbs(tree) {
			tree = filepath.Join(afterRename(gitDir, newDir, oldDir), tree)
		}
		if moved := afterRename(tree, oldDir, newDir); files.Exists(moved) {
			tree = moved
		}
		// The worktree may be gone, and another's in its place.
		if link, err := gitdir.ReadPointer(filepath.Join(tree, ".git"), "gitdir: "); err != nil || filepath.Base(link) != name {
			continue
		}
		if err := r.system.reconnect(ctx, gitDir, tree, true); err != nil {
			return err
		}
	}
	return nil
}

// afterRename returns where a path is once the directory from is called to.
func afterRename(path, from, to string) string {
	if inside, err := filepath.Rel(from, path); err == nil && filepath.IsLocal(inside) {
		return filepath.Join(to, inside)
	}
	return path
}

// relinkGitDir ties together a tree and a git directory that lies outside it, as a submodule's does.
func (r *Repository) relinkGitDir(ctx context.Context) error {
	if r.gitDir == r.file(".git") {
		return nil
	}
	dir, err := filepath.EvalSymlinks(r.dir)
	if err != nil {
		return err
	}
	down, downErr := filepath.Rel(r.gitDir, dir)
	up, upErr := filepath.Rel(dir, r.gitDir)
	if downErr != nil || upErr != nil || !gitdir.IsSubmoduleLink(up) || r.isLinkedWorktree() {
		down, up = dir, r.gitDir
	}
	if config, err := r.configPlace().Own(); !r.isLinkedWorktree() && (err != nil || config.Get("core.worktree") != "") {
		if _, err := r.system.nowhere().run(ctx, "config", "--file", r.own("config"), "--", "core.worktree", filepath.ToSlash(down)); err != nil {
			return err
		}
	}
	return writeGitFile(r.dir, up)
}

// relinkWorktree is for a linked worktree. Its submodules' links are relative, and lead to a git directory that has not moved.
func (r *Repository) relinkWorktree(ctx context.Context, oldDir string) error {
	for _, store := range gitdir.OfSubmodules(r.gitDir) {
		_, way := worktreeSetting(store)
		if inside, err := filepath.Rel(files.RealPathToBe(oldDir), followPath(store, way)); err == nil && way != "" && filepath.IsLocal(inside) && r.disk().hasFile(filepath.ToSlash(inside)+"/.git") {
			if err := r.system.connect(ctx, store, r.file(inside)); err != nil {
				return err
			}
		}
	}
	return writeBackLink(r.gitDir, files.RealPath(r.dir))
}
