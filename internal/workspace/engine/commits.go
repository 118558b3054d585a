package engine

import (
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// weighCommits changes the goal as the policy says, if the tree holds commits of the user's.
func (p *planner) weighCommits(ctx context.Context, n *node, goal *vcs.Goal) error {
	t := n.tree
	if t.baseline.Unplaced && t.baseline.Revision == "" {
		return nil
	}
	commits, err := integrate.UserCommits(ctx, t.repo, t.at.Revision, t.baseline.Revision, n.revision)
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
	n.baseline.Override = t.baseline.Override
	onTop, err := workspace.IsBuiltOn(ctx, t.repo, t.at.Revision, n.revision, t.baseline.Revision)
	if err != nil {
		return err
	}
	if !onTop && p.request.Commits != Keep {
		if joined, err := p.joinCommits(ctx, n, goal); joined || err != nil {
			return err
		}
	}
	goal.Revision, n.kind = t.at.Revision, Kept
	n.notes = append(n.notes, "kept as it is, with "+yours)
	if !onTop {
		n.baseline.Revision = t.baseline.Revision
		n.notes = append(n.notes, "to bring in "+n.revision.Short()+": git scmproj checkout --rebase "+refusal.Word(p.FromCwd(n.Path)))
	}
	return nil
}

// joinCommits rebases or merges away from the working tree, so that a conflict has nothing to restore.
// It declines to merge a pin that went back, as that would keep the commits which the project withdrew.
func (p *planner) joinCommits(ctx context.Context, n *node, goal *vcs.Goal) (joined bool, err error) {
	t := n.tree
	if err := p.checkAtRest(ctx, n); err != nil {
		return false, err
	}
	request := integrate.Request{Tip: t.at.Revision, Base: t.baseline.Revision, Other: n.revision, Method: integrate.RebaseIfPrivate}
	if p.request.Commits == Rebase {
		request.Method = integrate.Rebase
	}
	advice := integrate.Advice{
		Clash: "your commits conflict with " + n.revision.Short(), Dir: relpath.Between(p.Cwd, t.repo.Dir()),
		Then: "then run this command again",
	}
	if keep := p.request.Wording.Keep; keep != "" {
		advice.Then += "\nor leave the component as it is: " + keep
	}
	// The tree is not built on the pin, so it contains the pin only if that went back.
	wentBack, err := t.repo.Contains(ctx, t.at.Revision, n.revision)
	if err != nil {
		return false, err
	}
	var result integrate.Result
	if wentBack || p.request.DryRun {
		result.Rebased, err = integrate.WouldRebase(ctx, t.repo, request)
		if lossy, ok := errors.AsType[*integrate.LossyRebaseError](err); ok && wentBack {
			return false, refusal.New("its pin went back to "+n.revision.Short()+", but "+lossy.Error(),
				"revert the withdrawn commits by hand, then pin the result: git scmproj snapshot "+refusal.Word(p.FromCwd(n.Path)))
		}
		if err != nil || wentBack && !result.Rebased {
			return false, advice.Explain(err)
		}
	}
	if n.unfetched = p.request.DryRun; !n.unfetched {
		result, err = p.joiner.Join(ctx, n.ID, t.repo, request)
	}
	goal.Revision, goal.Branch, n.kind = result.Revision, t.at.Branch, JoinKind(result.Rebased)
	return true, advice.Explain(err)
}

// JoinKind is the kind of action for a rebase, or else a merge.
func JoinKind(rebased bool) ActionKind {
	if rebased {
		return Rebased
	}
	return Merged
}

// followJoinedPin takes the branch along, in a tree that is at a pin of the user's which a join has replaced.
func (p *planner) followJoinedPin(n *node, goal *vcs.Goal) {
	made, isMade := p.joiner.Made(n.ID, n.revision)
	if !isMade {
		return
	}
	if n.madePin = &made; n.target == (Target{}) && n.tree.at.Revision == made.Replaces {
		goal.Branch = n.tree.at.Branch
	}
}
