package git

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitdir"
)

// worktreesDir is where a git directory keeps those of its linked worktrees.
const worktreesDir = "worktrees"

// Worktrees lists every tree of the repository, the main one first. Dir may be missing. No process.
func (r *Repository) Worktrees() []Worktree {
	var worktrees []Worktree
	common := files.RealPath(r.commonDir)
	if main := r.mainTree(); main != "" {
		worktrees = append(worktrees, Worktree{Dir: main, GitDir: common})
	}
	for _, name := range r.worktreeNames() {
		gitDir := filepath.Join(common, worktreesDir, name)
		if dotGit, err := gitdir.ReadPointer(filepath.Join(gitDir, "gitdir"), ""); err == nil && name != scratchName {
			worktrees = append(worktrees, Worktree{Name: name, Dir: files.RealPath(filepath.Dir(dotGit)), GitDir: gitDir})
		}
	}
	return worktrees
}

// mainTree is "" for a bare repository.
func (r *Repository) mainTree() string {
	if !r.isLinkedWorktree() {
		return files.RealPath(r.dir)
	}
	if dir, name := filepath.Split(files.RealPath(r.commonDir)); name == ".git" {
		return filepath.Clean(dir)
	}
	tree, _ := treeOf(r.commonDir)
	return tree
}

// AsWorktree returns the repository's own entry among its Worktrees.
func (r *Repository) AsWorktree() Worktree {
	own := Worktree{Dir: files.RealPath(r.dir), GitDir: files.RealPath(r.gitDir)}
	if r.isLinkedWorktree() {
		own.Name = filepath.Base(r.gitDir)
	}
	return own
}

// IsPresent reports whether Dir still holds the worktree.
func (w Worktree) IsPresent() bool {
	dirs, err := gitdir.Find(w.Dir)
	return err == nil && files.RealPath(dirs.Own) == w.GitDir
}

// UsersLock returns why the user has locked the worktree, and whether they have.
func (w Worktree) UsersLock() (reason string, isLocked bool) {
	data, err := files.Read(filepath.Join(w.GitDir, "locked"))
	reason = strings.TrimSpace(string(data))
	return reason, err == nil && reason != guardReason
}

// OpenWorktree returns a worktree's repository. If its files are missing, only refs and history can be read.
func (s *System) OpenWorktree(w Worktree) *Repository {
	if r, err := s.At(w.Dir); err == nil && w.IsPresent() {
		return r
	}
	r := s.bare(w.GitDir)
	if r.traits.LostItsTree = true; w.Name != "" {
		r.commonDir = filepath.Dir(filepath.Dir(w.GitDir))
	}
	return r
}

// ForgetWorktree drops what a linked worktree that is deleted for good had kept for its own undo.
func (r *Repository) ForgetWorktree(ctx context.Context, name string) error {
	if slices.Contains(r.worktreeNames(), name) {
		return nil
	}
	return r.dropKept(ctx, keptForWorktree(name), nil)
}

// MendWorktree ties the linked worktree at dir to its git directory again, after either was moved by hand. If that is
// not where the tree says, it looks in the lenders. It reports false if the tree is still cut off. No process.
func (s *System) MendWorktree(ctx context.Context, dir string, lenders []vcs.Repository) bool {
	named, err := gitdir.ReadPointer(filepath.Join(dir, ".git"), "gitdir: ")
	if err != nil || filepath.Base(filepath.Dir(named)) != worktreesDir {
		return true
	}
	candidates := []string{named}
	for _, lender := range lenders {
		if r, isGit := From(lender); isGit {
			candidates = append(candidates, filepath.Join(files.RealPath(r.commonDir), worktreesDir, filepath.Base(named)))
		}
	}
	for _, gitDir := range candidates {
		if tree, _ := treeOf(gitDir); tree != "" {
			if files.RealPath(tree) == files.RealPath(dir) {
				return true
			}
		} else if files.Exists(filepath.Join(gitDir, "commondir")) {
			return s.reconnect(ctx, gitDir, files.RealPath(dir), true) == nil
		}
	}
	return false
}

// A Worktree is another tree of a repository.
type Worktree struct {
	Name, Dir string
	// GitDir has no link on its way, and so tells the worktree from all others.
	GitDir string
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

// branchesElsewhere lists the branches that other worktrees have checked out, or are rebasing.
func (r *Repository) branchesElsewhere(ctx context.Context, current string) ([]string, error) {
	gitDirs := r.allGitDirs()
	if len(gitDirs) == 1 {
		return nil, nil
	}
	var taken []string
	var err error
	for _, other := range r.Worktrees() {
		if other.GitDir == files.RealPath(r.gitDir) {
			continue
		}
		at, failure := r.system.OpenWorktree(other).Position(ctx)
		if err = cmp.Or(err, failure); at.Branch != "" && at.Branch != current {
			taken = append(taken, at.Branch)
		}
	}
	for _, dir := range gitDirs {
		for _, note := range []string{"rebase-merge/head-name", "rebase-apply/head-name", "BISECT_START"} {
			if data, err := os.ReadFile(filepath.Join(dir, note)); err == nil {
				taken = append(taken, strings.TrimPrefix(strings.TrimSpace(string(data)), branchRefs))
			}
		}
	}
	return taken, err
}

// IsCheckedOutElsewhere reports whether another worktree has a branch checked out, or may have.
func (r *Repository) IsCheckedOutElsewhere(ctx context.Context, branch string) bool {
	taken, err := r.branchesElsewhere(ctx, "")
	return err != nil || slices.Contains(taken, branch)
}
