package git

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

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

func liesIn(name, dir string) bool { return strings.HasPrefix(name, dir+string(filepath.Separator)) }

// CanOwnHistory is false for a linked worktree whose refs are a reftable, as two stacks cannot be joined.
func (r *Repository) CanOwnHistory() bool { return !r.isLinkedWorktree() || !r.refStore().IsReftable() }

// A Worktree is another tree of a repository.
type Worktree struct {
	Name, Dir string
	// GitDir has no link on its way, and so tells the worktree from all others.
	GitDir string
}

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

func (r *Repository) worktreeNames() []string {
	entries, _ := os.ReadDir(r.shared(worktreesDir))
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names
}

// allGitDirs lists the common git directory, and that of each linked worktree.
func (r *Repository) allGitDirs() []string {
	gitDirs := []string{r.commonDir}
	for _, name := range r.worktreeNames() {
		gitDirs = append(gitDirs, filepath.Join(r.commonDir, worktreesDir, name))
	}
	return gitDirs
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

// allSubmodules lists the submodules that have a tree, and theirs, each before those in it.
func (r *Repository) allSubmodules(ctx context.Context) ([]*Repository, error) {
	submodules, err := r.checkedOutSubmodules(ctx)
	var all []*Repository
	for _, path := range slices.Sorted(maps.Keys(submodules)) {
		inner, err := submodules[path].allSubmodules(ctx)
		if err != nil {
			return nil, inSubmodule(path, err)
		}
		all = append(append(all, submodules[path]), inner...)
	}
	return all, err
}
