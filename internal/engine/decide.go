package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/state"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// decide plans the move of a component that has a tree. Refusals that depend on other components
// come later, with the layout.
func (p *planner) decide(ctx context.Context, n *node) (err error) {
	if err := p.followURL(ctx, n); err != nil {
		return err
	}
	if n.revision, err = p.target(ctx, n); err != nil || n.unfetched || p.downloadOnly {
		return err
	}
	t := n.tree
	n.memory = n.remembering(n.revision)
	if n.stays() && !n.aim.Pin && n.spec() != string(n.revision) && (t.memory.Revision != "" || n.spec() != "") {
		// Nothing was given, so commits made since still count as the user's.
		n.memory.Revision = t.memory.Revision
	}
	goal := vcs.Goal{
		Revision: n.revision, Source: n.Source, Branch: n.aim.Branch,
		Prefer: p.root.destination().Branch, SparseWas: t.memory.Sparse,
	}
	if n.revision != t.at.Revision && goal.Branch == "" {
		if err := p.weighCommits(ctx, n, &goal); err != nil || n.unfetched {
			return err
		}
	}
	if goal.Revision == t.at.Revision && goal.Branch == "" {
		goal.Branch = t.at.Branch
	}
	if (vcs.Position{Revision: goal.Revision, Branch: goal.Branch}) == t.at && slices.Equal(t.memory.Sparse, n.Source.Sparse) {
		return nil
	}
	return p.prepare(ctx, n, goal)
}

// stays reports whether the component is where it is only because nothing says otherwise.
func (n *node) stays() bool {
	return n.revision == n.tree.at.Revision && (n.aim.Stay || n.spec() == "" && !n.aim.Tip)
}

func (n *node) remembering(revision vcs.Revision) state.Memory {
	return state.Memory{
		Revision: revision, URL: n.Source.URL, Sparse: n.Source.Sparse,
		Branch: n.Config.Branch, LocalBranch: n.Config.LocalBranch,
	}
}

func (p *planner) prepare(ctx context.Context, n *node, goal vcs.Goal) error {
	if err := p.checkAtRest(ctx, n); err != nil {
		return err
	}
	move, impact, err := n.tree.repo.Prepare(ctx, goal)
	if err != nil {
		return err
	}
	if n.kind == Rebased || n.kind == Merged {
		// The commits live on in the result.
		move.Rescue = ""
	}
	n.move, n.impact = &move, impact
	if n.kind == "" {
		n.kind = Moved
	}
	return nil
}

// checkAtRest refuses to move a tree in which the user, or another program, is in the middle of something.
func (p *planner) checkAtRest(ctx context.Context, n *node) error {
	repo := n.tree.repo
	if operation := repo.Underway(ctx); operation != "" {
		return refusal.New("a "+operation+" is under way",
			fmt.Sprintf("finish it, or give it up; to see how: cd %s && %s status", p.shellPath(n), repo.Kind()))
	}
	if locks := repo.Locks(); len(locks) > 0 {
		for i, lock := range locks {
			locks[i] = relative(p.Cwd, lock)
		}
		return &vcs.LockError{Files: locks}
	}
	return nil
}

// shellPath is where the node's tree is now, ready to be pasted into a shell.
func (p *planner) shellPath(n *node) string { return refusal.Word(relative(p.Cwd, n.tree.repo.Dir())) }

// UserCommits returns the commits in head that are in neither the remembered nor the wanted revision,
// unless the wanted one holds the same changes.
func UserCommits(ctx context.Context, repo vcs.Repository, head, remembered, wanted vcs.Revision) ([]vcs.Commit, error) {
	if head == "" || head == remembered || head == wanted {
		return nil, nil
	}
	commits, err := repo.Log(ctx, head, remembered, wanted)
	if len(commits) == 0 || err != nil {
		return nil, err
	}
	if landed, err := repo.Landed(ctx, head, remembered, wanted); landed || err != nil {
		return nil, err
	}
	return commits, nil
}

// weighCommits changes the goal as the policy says, if the tree holds commits of the user's.
func (p *planner) weighCommits(ctx context.Context, n *node, goal *vcs.Goal) error {
	t := n.tree
	if t.memory.Unplaced && t.memory.Revision == "" {
		return nil
	}
	commits, err := UserCommits(ctx, t.repo, t.at.Revision, t.memory.Revision, n.revision)
	if len(commits) == 0 {
		return err
	}
	yours := "your " + refusal.Count(len(commits), "commit")
	if p.request.Commits == LeaveBehind {
		if goal.Spare = t.at.Branch; goal.Spare != "" {
			n.notes = append(n.notes, "left "+yours+" on branch "+goal.Spare)
		}
		return nil
	}
	onTop, err := isOnTop(ctx, t, n.revision)
	if err != nil {
		return err
	}
	if onTop || p.request.Commits == Keep {
		goal.Revision, n.kind = t.at.Revision, Kept
		n.notes = append(n.notes, "kept as it is, with "+yours)
		if !onTop {
			n.memory.Revision = t.memory.Revision
			n.notes = append(n.notes, "to bring in "+n.revision.Short()+": git scmproj checkout --rebase "+refusal.Word(p.FromCwd(n.Path)))
		}
		return nil
	}
	return p.replay(ctx, n, goal, len(commits))
}

// isOnTop reports whether the tree is built on revision, and on nothing that the project has taken back.
func isOnTop(ctx context.Context, t *tree, revision vcs.Revision) (bool, error) {
	contains, err := t.repo.Contains(ctx, t.at.Revision, revision)
	if !contains || t.memory.Revision == "" || t.memory.Revision == revision {
		return contains, err
	}
	wentBack, err := t.repo.Contains(ctx, t.memory.Revision, revision)
	return !wentBack, err
}

// replay rebases or merges away from the working tree, so that a conflict has nothing to restore.
func (p *planner) replay(ctx context.Context, n *node, goal *vcs.Goal, commits int) (err error) {
	t := n.tree
	if err := p.checkAtRest(ctx, n); err != nil {
		return err
	}
	n.kind = Rebased
	if p.request.Commits == Integrate {
		unpublished, err := t.repo.Unpublished(ctx, t.at.Revision)
		if err != nil {
			return err
		}
		if unpublished < commits {
			n.kind = Merged
		}
	}
	if n.unfetched = p.request.DryRun; n.unfetched {
		return nil
	}
	goal.Branch = t.at.Branch
	if n.kind == Merged {
		goal.Revision, err = t.repo.Merge(ctx, t.at.Revision, n.revision, "Merge the pinned revision "+n.revision.Short())
	} else {
		goal.Revision, err = t.repo.Rebase(ctx, t.at.Revision, t.memory.Revision, n.revision)
	}
	if conflict, ok := errors.AsType[*vcs.ConflictError](err); ok {
		return refusal.New(
			fmt.Sprintf("your commits conflict with %s in %s", n.revision.Short(), refusal.List(conflict.Paths)),
			"settle it by hand: cd "+p.shellPath(n)+" && "+conflict.ByHand+
				"\nthen run this command again; or leave the component as it is, with --keep")
	}
	return err
}
