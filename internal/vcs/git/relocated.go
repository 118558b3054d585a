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
		if gitDir := linkBeforeRename(name, "gitdir: ", oldDir, newDir); filepath.Base(filepath.Dir(gitDir)) == worktreesDir {
			return r.system.reconnectMoved(ctx, gitDir, filepath.Dir(name), oldDir, newDir)
		}
		return nil
	})
}

// reconnectMoved ties a linked worktree to a git directory if they named each other before a rename, and no longer do.
// A worktree that is gone may have another's in its place, and a copy of a repository names those of the original.
func (s *System) reconnectMoved(ctx context.Context, gitDir, tree, oldDir, newDir string) error {
	dotGit := filepath.Join(files.RealPath(tree), ".git")
	if connected, _ := treeOf(gitDir); connected == "" {
		if !leadsTo(dotGit, "gitdir: ", gitDir, oldDir, newDir) || !leadsTo(filepath.Join(gitDir, "gitdir"), "", dotGit, oldDir, newDir) {
			return nil
		}
		if err := s.reconnect(ctx, gitDir, filepath.Dir(dotGit), true); err != nil {
			return err
		}
	}
	return s.reconnectSubmodules(ctx, gitDir, oldDir, newDir)
}

// reconnectSubmodules is reconnectMoved for the submodules of a linked worktree, whose repositories lie in its git
// directory, and so need not move when it does.
func (s *System) reconnectSubmodules(ctx context.Context, gitDir, oldDir, newDir string) error {
	for _, store := range gitdir.OfSubmodules(gitDir) {
		if connected, _ := treeOf(store); connected == "" {
			if tree := treeBeforeRename(files.RealPath(store), oldDir, newDir); tree != "" {
				if err := s.connect(ctx, store, tree); err != nil {
					return err
				}
			}
		}
		if err := s.submoduleStore(store).repairWorktrees(ctx, oldDir, newDir); err != nil {
			return err
		}
	}
	return nil
}

// treeBeforeRename returns where the tree is that a submodule's repository had before a rename, or "".
func treeBeforeRename(store, oldDir, newDir string) string {
	_, way := worktreeSetting(store)
	if way == "" {
		return ""
	}
	// The second is for a rename that is taken back, after a kill that left this link as it was.
	for _, tree := range []string{afterRename(wayBeforeRename(store, way, oldDir, newDir), oldDir, newDir), followPath(store, way)} {
		if leadsTo(filepath.Join(tree, ".git"), "gitdir: ", store, oldDir, newDir) {
			return tree
		}
	}
	return ""
}

// leadsTo reports whether a file named target before a rename, by its old path or its new one.
func leadsTo(file, prefix, target, oldDir, newDir string) bool {
	named := linkBeforeRename(file, prefix, oldDir, newDir)
	return named == target || afterRename(named, oldDir, newDir) == target
}

// linkBeforeRename returns the path that a file named while newDir was still oldDir, or "".
func linkBeforeRename(file, prefix, oldDir, newDir string) string {
	text, err := files.Read(file)
	way, hasPrefix := strings.CutPrefix(string(text), prefix)
	if err != nil || !hasPrefix {
		return ""
	}
	return wayBeforeRename(filepath.Dir(file), way, oldDir, newDir)
}

// wayBeforeRename returns where a way from dir led while newDir was still oldDir.
func wayBeforeRename(dir, way, oldDir, newDir string) string {
	if way = filepath.FromSlash(strings.TrimRight(way, "\r\n")); !filepath.IsAbs(way) {
		way = filepath.Join(afterRename(dir, newDir, oldDir), way)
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

// relinkWorktree is for a linked worktree, whose git directory has not moved.
func (r *Repository) relinkWorktree(ctx context.Context, oldDir string) error {
	newDir := files.RealPath(r.dir)
	if err := r.system.reconnectSubmodules(ctx, r.gitDir, files.RealPathToBe(oldDir), newDir); err != nil {
		return err
	}
	return writeBackLink(r.gitDir, newDir)
}
