package worktrees

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// A Sibling is a workspace whose root is a worktree of the same repository. It may be this one, and its files may be missing.
type Sibling struct {
	git.Worktree
	systems vcs.Systems
}

// Of lists the worktrees of the outermost root, the main one first. A root of another kind has none.
func Of(site *journal.Site) (siblings []Sibling) {
	root, _ := site.Open(".")
	if root, isGit := git.From(root); isGit {
		for _, worktree := range root.Worktrees() {
			siblings = append(siblings, Sibling{worktree, site.Systems})
		}
	}
	return siblings
}

// Root returns the repository of the sibling's root.
func (s Sibling) Root() *git.Repository { return git.SystemAmong(s.systems).OpenWorktree(s.Worktree) }

func (s Sibling) state() state.Dir { return state.InRepository(s.GitDir, ".") }

// Is reports whether it is the workspace at site.
func (s Sibling) Is(site *journal.Site) bool { return s.Dir == files.RealPath(site.Top) }

// A tree is a component's, in its place or in the state directory.
type tree struct {
	vcs.Repository
	// owner is "" for one in the state directory.
	owner state.ID
}

// trees lists the components' trees: those in their places first, outer ones before inner ones.
func (s Sibling) trees() (trees []tree, err error) {
	open := func(dir string, owner state.ID) {
		if repo, err := s.systems.Open(dir); err == nil {
			trees = append(trees, tree{repo, owner})
		}
	}
	inventory, err := s.state().Inventory()
	for _, place := range relpath.Sorted(inventory.Trees()) {
		open(relpath.OnDisk(s.Dir, place), inventory[place].Owner)
	}
	for _, area := range []state.Area{state.Parked, state.Transit, state.Staging} {
		slots, slotsErr := s.state().Slots(area)
		err = cmp.Or(err, slotsErr)
		for _, slot := range slots.All() {
			open(s.state().SlotPath(slot), "")
		}
	}
	return trees, err
}

// Repos returns a function that lists a component's repositories in this workspace, the one in its place first.
func (s Sibling) Repos() func(state.ID) []vcs.Repository {
	// A workspace whose inventory cannot be read lends only its parked trees.
	inventory, _ := s.state().Inventory()
	treeDirs := s.state().TreeDirs(s.Dir, inventory)
	return func(id state.ID) (repos []vcs.Repository) {
		for _, dir := range treeDirs(id) {
			if repo, err := s.systems.Open(dir); err == nil {
				repos = append(repos, repo)
			}
		}
		return repos
	}
}

// Lenders holds the Repos of some worktrees.
type Lenders []func(state.ID) []vcs.Repository

func lendersAmong(siblings []Sibling) (lenders Lenders) {
	for _, sibling := range siblings {
		lenders = append(lenders, sibling.Repos())
	}
	return lenders
}

// Others returns the worktrees beside the site's own.
func Others(site *journal.Site) Lenders {
	return lendersAmong(slices.DeleteFunc(Of(site), func(sibling Sibling) bool { return sibling.Is(site) }))
}

func (l Lenders) reposOf(id state.ID) (repos []vcs.Repository) {
	for _, reposOf := range l {
		repos = append(repos, reposOf(id)...)
	}
	return repos
}

// Borrow gets into repo a commit of a component from a worktree that has it, and reports whether it did.
func (l Lenders) Borrow(ctx context.Context, id state.ID, repo vcs.Repository, commit vcs.Revision) bool {
	return slices.ContainsFunc(l.reposOf(id), func(other vcs.Repository) bool {
		found, _ := other.Resolve(ctx, string(commit))
		return found == commit && other.Kind() == repo.Kind() && vcs.LenderOf(repo).Borrow(ctx, other, commit) == nil
	})
}

// holds reports whether a path would go with the worktree.
func (s Sibling) holds(name string) bool {
	return filepath.IsLocal(relpath.Between(s.Dir, name)) || filepath.IsLocal(relpath.Between(s.GitDir, name))
}

// loans lists the components' worktrees in it whose repositories are outside. It asks the other workspaces'
// repositories too, as only they know of a worktree whose files are missing, or that a killed checkout has not listed.
func (s Sibling) loans(site *journal.Site) (loans []git.Worktree, err error) {
	for _, sibling := range Of(site) {
		trees, treesErr := sibling.trees()
		err = cmp.Or(err, treesErr)
		for _, t := range trees {
			repo, isGit := git.From(t.Repository)
			if !isGit {
				continue
			}
			for _, worktree := range repo.Worktrees() {
				if worktree.Name != "" && s.holds(worktree.Dir) && !s.holds(worktree.GitDir) {
					loans = append(loans, worktree)
				}
			}
		}
	}
	return lookup.Distinct(loans, func(loan git.Worktree) git.Worktree { return loan }), err
}
