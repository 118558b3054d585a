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

// planUserCommits changes the goal for the user's commits, in the tree and in its pin.
func (p *planner) planUserCommits(ctx context.Context, n *node, goal *vcs.Goal) (err error) {
	t := n.tree
	p.followJoinedPin(n, goal)
	if p.request.Also[n.ID].Tip != "" && n.Floats() {
		if isMerged, err := p.mergeUnpinned(ctx, n, goal); isMerged || err != nil {
			return err
		}
	}
	if err := p.mergeAddition(ctx, n, goal); err != nil {
		return err
	}
	switch isThere := n.revision == t.at.Revision; {
	case goal.Branch != "", isThere && n.revision == t.baseline.Revision:
	case p.bringsPatchesAlong(n):
		err = p.bringPatchesAlong(ctx, n, goal)
	case !isThere:
		err = p.applyCommitPolicy(ctx, n, goal)
	}
	if err != nil {
		return err
	}
	return p.followCarriedPin(ctx, n, goal)
}

// applyCommitPolicy changes the goal as the policy says, if the tree holds commits of the user's.
func (p *planner) applyCommitPolicy(ctx context.Context, n *node, goal *vcs.Goal) error {
	t := n.tree
	if t.baseline.Unplaced && t.baseline.Revision == "" {
		return nil
	}
	own, err := p.findUserCommits(ctx, n)
	if len(own.list) == 0 {
		return err
	}
	if p.request.Commits == LeaveBehind {
		n.leaveBehind(own, goal)
		return nil
	}
	n.baseline.Override = t.baseline.Override
	isInPlace := own.replacePin && own.onto == n.revision
	if !isInPlace {
		if isInPlace, err = workspace.IsBuiltOn(ctx, t.repo, t.at.Revision, own.onto, own.base); err != nil {
			return err
		}
	}
	if !isInPlace && p.request.Commits != Keep {
		joined, err := p.joinCommits(ctx, n, own, goal)
		if integrate.AsConflict(err) != nil && t.at.Revision == t.baseline.Revision {
			// The project gave up this very pin, perhaps because of the conflict.
			n.leaveBehind(own, goal)
			return nil
		}
		if joined || err != nil {
			return p.joinAdvice(n, own).Explain(err)
		}
	}
	goal.Revision, n.kind = t.at.Revision, Kept
	kept, path := "kept as it is, with your "+refusal.Count(len(own.list), "commit"), p.PathWord(n.Path)
	switch {
	case !isInPlace:
		n.baseline.Revision = t.baseline.Revision
		n.notes = append(n.notes, kept, "to bring in "+n.revision.Short()+": git scmproj checkout --rebase "+path)
	case own.replacePin:
		n.notes = append(n.notes, kept+" in place of the pinned "+n.revision.Short(),
			"to pin yours: git scmproj snapshot "+path+"\nto go to the pin: git scmproj checkout "+path)
	default:
		n.notes = append(n.notes, kept)
	}
	return nil
}

func (n *node) leaveBehind(own userCommits, goal *vcs.Goal) {
	if goal.Spare = n.tree.at.Branch; goal.Spare != "" {
		n.notes = append(n.notes, "left your "+refusal.Count(len(own.list), "commit")+" on branch "+goal.Spare)
	}
}

func (p *planner) joinAdvice(n *node, own userCommits) integrate.Advice {
	advice := integrate.Advice{
		Clash: "your commits conflict with " + own.onto.Short(), Dir: relpath.Between(p.Cwd, n.tree.repo.Dir()),
		Then: "then run this command again",
	}
	if keep := p.request.Wording.Keep; keep != "" {
		advice.Then += "\nor leave the component as it is: " + keep
	}
	return advice
}

// joinCommits rebases or merges away from the working tree, so that a conflict has nothing to restore.
// It declines to merge a pin that went back, as that would keep the commits which the project withdrew.
func (p *planner) joinCommits(ctx context.Context, n *node, own userCommits, goal *vcs.Goal) (joined bool, err error) {
	t := n.tree
	if err := p.CheckAtRest(ctx, t.repo); err != nil {
		return false, err
	}
	request := integrate.Request{Tip: t.at.Revision, Base: own.base, Other: own.onto, Method: integrate.RebaseIfPrivate}
	if p.request.Commits == Rebase {
		request.Method = integrate.Rebase
	}
	wentBack, err := workspace.WentBack(ctx, t.repo, t.at.Revision, own.onto)
	if err != nil {
		return false, err
	}
	if wentBack {
		rebases, err := integrate.WouldRebase(ctx, t.repo, request)
		if lossy, ok := errors.AsType[*integrate.LossyRebaseError](err); ok {
			return false, refusal.New("its pin went back to "+own.onto.Short()+", but "+lossy.Error(),
				"revert the withdrawn commits by hand, then pin the result: git scmproj snapshot "+p.PathWord(n.Path))
		}
		if err != nil || !rebases {
			return false, err
		}
	}
	result, err := p.joiner.Join(ctx, n.ID, t.repo, request)
	if err != nil {
		return false, err
	}
	goal.Revision, goal.Branch, n.kind = result.Revision, t.at.Branch, JoinKind(result.Rebased)
	return true, p.noteWithdrawn(ctx, n, own, goal)
}

// noteWithdrawn says what a join did with the commits that the pin has given up, and sees that none loses its last name.
func (p *planner) noteWithdrawn(ctx context.Context, n *node, own userCommits, goal *vcs.Goal) error {
	t := n.tree
	if n.madePin != nil && n.madePin.Replaces == own.base {
		// The Joiner has said it.
		goal.LeftOut = n.madePin.LeftOut
		return nil
	}
	if forced, err := integrate.FindForcedAway(ctx, t.repo, t.at.Revision, own.base, own.onto); err != nil {
		return err
	} else if len(forced) > 0 {
		n.notes = append(n.notes, forced.SayKept("the remote", p.FromCwd(n.Path)))
	}
	withdrawn, err := integrate.FindWithdrawn(ctx, t.repo, t.at.Revision, own.base, own.onto)
	switch {
	case len(withdrawn) == 0:
	case n.kind == Merged:
		n.notes = append(n.notes, withdrawn.SayKept("the pin", p.FromCwd(n.Path)))
	default:
		n.notes, goal.LeftOut = append(n.notes, withdrawn.SayLeftOut("the pin")), withdrawn.Newest()
	}
	if own.stillPinned && n.kind == Rebased {
		goal.LeftOut = t.baseline.Revision
	}
	return err
}

// followJoinedPin takes the branch along, in a tree that is at a pin of the user's which a join has replaced.
func (p *planner) followJoinedPin(n *node, goal *vcs.Goal) {
	n.notes = append(n.notes, p.joiner.NotesOn(n.ID, n.revision)...)
	made, isMade := p.joiner.Made(n.ID, n.revision)
	if !isMade {
		return
	}
	n.madePin = &made
	if n.target == (Target{}) && n.tree.at.Revision == made.Replaces {
		goal.Branch, goal.LeftOut = n.tree.at.Branch, made.LeftOut
	}
}
