package git

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitdir"
)

// Lender returns the directory outside the tree that holds history of it, if a git clean in the
// workspace at top, or a move of the tree, would cut that off. Otherwise it returns "". No process.
func (r *Repository) Lender(top string) string {
	for _, lender := range r.lenders() {
		isOfRepo := gitdir.PassesThrough(pathBetween(r.dir, lender), gitdir.RepoDir)
		// A linked worktree that the user made shares its repository on purpose.
		if isOfRepo || !r.isLinkedWorktree() && liesIn(lender, files.RealPath(top)) {
			return lender
		}
		if outer, _, _ := r.Absorber(top); outer != nil {
			return lender
		}
	}
	return ""
}

// lenders lists the directories outside the tree that its refs and objects lie in.
func (r *Repository) lenders() []string {
	if files.IsUnlinkedDir(r.file(".git")) && files.IsUnlinkedDir(r.own("objects")) && !files.Exists(r.own("objects/info/alternates")) {
		return nil
	}
	alternates, _ := gitdir.Alternates(r.shared("objects"))
	lenders := append([]string{files.RealPath(r.gitDir), files.RealPath(r.shared("refs")), files.RealPath(r.shared("objects"))}, alternates...)
	tree := files.RealPath(r.dir)
	return slices.DeleteFunc(lenders, func(dir string) bool { return liesIn(dir, tree) })
}

// CanOwnHistory is false for a linked worktree whose refs are a reftable, as two stacks cannot be joined.
func (r *Repository) CanOwnHistory() bool { return !r.isLinkedWorktree() || !r.refStore().IsReftable() }

// OwnedWorktrees lists the linked worktrees that should follow the tree to a git directory of its own.
// Where the tree is a linked one itself, the locked ones are repo's other checkouts, and stay.
func (r *Repository) OwnedWorktrees() []Worktree {
	var worktrees []Worktree
	for _, name := range r.worktreeNames() {
		gitDir := files.RealPath(r.shared("worktrees/" + name))
		tree, _ := treeOf(gitDir)
		if !r.isLinkedWorktree() || tree != "" && gitDir != files.RealPath(r.gitDir) && !files.Exists(filepath.Join(gitDir, "locked")) {
			worktrees = append(worktrees, Worktree{Name: name, Dir: files.RealPath(tree), GitDir: gitDir})
		}
	}
	return worktrees
}

// BorrowingSubmodules lists the submodules, to any depth, that would still borrow once the tree owns its history.
func (r *Repository) BorrowingSubmodules(ctx context.Context, top string) ([]*Repository, error) {
	all, err := r.allSubmodules(ctx)
	return slices.DeleteFunc(all, func(inner *Repository) bool {
		return inner.Lender(top) == "" || inner.hasGitFile() && liesIn(files.RealPath(inner.gitDir), files.RealPath(r.own(modulesDir)))
	}), err
}

func (r *Repository) hasGitFile() bool {
	info, err := os.Lstat(r.file(".git"))
	return err == nil && info.Mode().IsRegular()
}
