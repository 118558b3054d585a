package inplace

import (
	"cmp"
	"context"
	"path"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// SelfContain returns the steps that bring into each tree the history that it has elsewhere: in .repo, or
// among the submodules of the repository around it. It is the engine's hook of that name.
func SelfContain(ctx context.Context, w *workspace.Workspace, repos []vcs.Repository) ([]journal.Stage, error) {
	borrowers := slices.DeleteFunc(parallel.Map(w.DiskJobs(), repos, func(repo vcs.Repository) *git.Repository {
		if r, isGit := git.From(repo); isGit && r.Lender(w.Top) != "" {
			return r
		}
		return nil
	}), func(r *git.Repository) bool { return r == nil })
	plan := &containment{w: w, taken: map[string]bool{}}
	for _, r := range borrowers {
		dir, _ := filepath.EvalSymlinks(r.Dir())
		plan.taken[dir] = true
	}
	for _, r := range borrowers {
		if err := cmp.Or(context.Cause(ctx), plan.add(ctx, r)); err != nil {
			return nil, err
		}
	}
	slices.Reverse(plan.submodules)
	return slices.Concat([]journal.Stage{plan.released}, plan.submodules, []journal.Stage{plan.components}), nil
}

type containment struct {
	w     *workspace.Workspace
	roots superprojects
	// The submodules go before the components and one by one, since one may reach its history through the .git of another.
	submodules           []journal.Stage
	released, components journal.Stage
	// taken has the trees that get a repository of their own, or follow another to one.
	taken map[string]bool
}

func (c *containment) add(ctx context.Context, r *git.Repository) error {
	if outer, inner, name := r.Absorber(c.w.Top); outer != nil {
		isThere, isElsewhere, err := c.roots.of(ctx, outer).findGitlink(inner, name)
		if !isThere && !isElsewhere {
			c.released = append(c.released, &gitDirStep{Project: c.place(outer), Path: inner, Name: name})
		}
		return err
	}
	if !r.CanOwnHistory() {
		return nil
	}
	submodules, err := r.BorrowingSubmodules(ctx, c.w.Top)
	for _, inner := range submodules {
		if dir, _ := filepath.EvalSymlinks(inner.Dir()); !c.taken[dir] && inner.CanOwnHistory() {
			c.taken[dir] = true
			c.submodules = append(c.submodules, journal.Stage{c.newStep(inner)})
		}
	}
	c.components = append(c.components, c.newStep(r))
	return err
}

func (c *containment) place(r *git.Repository) string { return relpath.Between(c.w.Top, r.Dir()) }

func (c *containment) newStep(r *git.Repository) *historyStep {
	step := &historyStep{Path: c.place(r)}
	step.Slot = state.NewSlot(state.Borrowed, state.ID(path.Base(step.Path)))
	for _, worktree := range r.OwnedWorktrees() {
		if worktree.Dir == "" || !c.taken[worktree.Dir] {
			c.taken[worktree.Dir], step.Worktrees = true, append(step.Worktrees, worktree.Name)
		}
	}
	return step
}

// A historyStep gives a tree a .git that holds its whole repository. The slot keeps the .git that it had.
type historyStep struct {
	journal.Unopposed
	Path      string     `json:"path"`
	Slot      state.Slot `json:"slot"`
	Worktrees []string   `json:"worktrees,omitempty"`
}

func (*historyStep) Kind() string            { return "own-history" }
func (s *historyStep) Subject() string       { return s.Path }
func (*historyStep) Reach() journal.Reach    { return journal.Paths }
func (s *historyStep) Borrowing() state.Slot { return s.Slot }

func (s *historyStep) Do(ctx context.Context, site *journal.Site) error {
	if err := site.StateDoor().Check(string(s.Slot)); err != nil {
		return err
	}
	return inRoot(site, s.Path, func(r *git.Repository) error {
		return r.OwnHistory(ctx, site.State.SlotPath(s.Slot), s.Worktrees)
	})
}

func (s *historyStep) Revert(ctx context.Context, site *journal.Site) error {
	if err := cmp.Or(site.Door().Check(s.Path), site.StateDoor().Check(string(s.Slot))); err != nil {
		return err
	}
	return git.SystemAmong(site.Systems).BorrowAgain(ctx, site.Path(s.Path), site.State.SlotPath(s.Slot))
}
