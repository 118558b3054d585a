package engine

import (
	"context"
	"errors"
	"fmt"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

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
	n.memory.Override = t.memory.Override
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
	how := vcs.Reconciliation{
		Tip: t.at.Revision, Base: t.memory.Revision, Other: n.revision,
		Rebase: n.kind == Rebased, Message: "Merge the pinned revision " + n.revision.Short(),
	}
	replay := p.request.Replay
	if replay == nil {
		replay = replayPlainly
	}
	var rebased bool
	goal.Branch = t.at.Branch
	if goal.Revision, rebased, err = replay(ctx, n.Component, t.repo, how); !rebased {
		n.kind = Merged
	}
	if conflict, ok := errors.AsType[*vcs.ConflictError](err); ok {
		return refusal.New(
			fmt.Sprintf("your commits conflict with %s in %s", n.revision.Short(), refusal.List(conflict.Paths)),
			"settle it by hand: cd "+p.shellPath(n)+" && "+conflict.ByHand+
				"\nthen run this command again; or leave the component as it is, with --keep")
	}
	return err
}

func replayPlainly(ctx context.Context, _ *Component, repo vcs.Repository, how vcs.Reconciliation) (result vcs.Revision, rebased bool, err error) {
	if how.Rebase {
		result, err = repo.Rebase(ctx, how.Tip, how.Base, how.Other)
	} else {
		result, err = repo.Merge(ctx, how.Tip, how.Other, how.Message)
	}
	return result, how.Rebase, err
}
