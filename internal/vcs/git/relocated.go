package git

import (
	"context"
	"io/fs"
	"path/filepath"
	"slices"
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
	names := slices.DeleteFunc(r.worktreeNames(), func(name string) bool { return name == scratchName })
	if len(names) == 0 {
		return nil
	}
	oldDir, newDir = files.RealPathToBe(oldDir), files.RealPath(newDir)
	for _, name := range names {
		gitDir := files.RealPath(r.own(worktreesDir + "/" + name))
		tree := filepath.Dir(linkBeforeRename(filepath.Join(gitDir, "gitdir"), "", oldDir, newDir))
		if moved := afterRename(tree, oldDir, newDir); files.Exists(moved) {
			tree = moved
		}
		if err := r.system.reconnectMoved(ctx, gitDir, tree, oldDir, newDir); err != nil {
			return err
		}
	}
	return nil
}

// RelinkGuests reconnects the linked worktrees of other repositories that lie in this tree, after it was renamed from
// oldDir. It looks in every directory.
func (r *Repository) RelinkGuests(ctx context.Context, oldDir string) error {
	oldDir, newDir := files.RealPathToBe(oldDir), files.RealPath(r.dir)
	return filepath.WalkDir(newDir, func(name string, entry fs.DirEntry, unreadable error) error {
		switch {
		case unreadable != nil || entry.Name() != ".git":
			return nil
		case entry.IsDir():
			return fs.SkipDir
		}
		return r.system.reconnectMoved(ctx, linkBeforeRename(name, "gitdir: ", oldDir, newDir), filepath.Dir(name), oldDir, newDir)
	})
}

// reconnectMoved ties a linked worktree to a git directory if they named each other before a rename, and no longer do.
// A worktree that is gone may have another's in its place, and a copy of a repository names those of the original.
func (s *System) reconnectMoved(ctx context.Context, gitDir, tree, oldDir, newDir string) error {
	names := func(file, prefix, target string) bool {
		named := linkBeforeRename(file, prefix, oldDir, newDir)
		return named == target || afterRename(named, oldDir, newDir) == target
	}
	dotGit := filepath.Join(files.RealPath(tree), ".git")
	if connected, _ := treeOf(gitDir); connected != "" || !names(dotGit, "gitdir: ", gitDir) || !names(filepath.Join(gitDir, "gitdir"), "", dotGit) {
		return nil
	}
	return s.reconnect(ctx, gitDir, filepath.Dir(dotGit), true)
}

// linkBeforeRename returns the path that a file named while newDir was still oldDir, or "".
func linkBeforeRename(file, prefix, oldDir, newDir string) string {
	text, err := files.Read(file)
	way, hasPrefix := strings.CutPrefix(string(text), prefix)
	if err != nil || !hasPrefix {
		return ""
	}
	if way = filepath.FromSlash(strings.TrimRight(way, "\r\n")); !filepath.IsAbs(way) {
		way = filepath.Join(afterRename(filepath.Dir(file), newDir, oldDir), way)
	}
	return files.RealPathToBe(way)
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
