package topics

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// BranchesToLeave lists the branches that a checkout should not end on, though they are at the revision: back
// on the root's default branch, those of topics that have landed; and a mainline other than the followed one.
// It reads nothing in a component that stays on its usual branch.
func (g *Guide) BranchesToLeave(ctx context.Context, c *workspace.Component, repo vcs.Repository, at vcs.Position, was state.Baseline, goal vcs.Goal) []string {
	stays := goal.Revision == at.Revision
	followsAnew := was.URL != "" && was.Branch != c.NamedBranch() && !c.FollowsRoot()
	if stays && !followsAnew && (at.Branch == "" || at.Branch == goal.Prefer || at.Branch == c.Source.Branch || !g.isTopicName(at.Branch)) {
		return nil
	}
	t, _ := g.Tree(ctx, c, repo)
	if t == nil {
		return nil
	}
	var leave []string
	for branch, tip := range t.local {
		if tip != goal.Revision || branch == t.followed || stays && branch != at.Branch {
			continue
		}
		isMainline := branch == t.remoteDefault || followsAnew && branch == was.Branch
		if isMainline && branch != g.Topic() && t.belongsOnFollowed(ctx, tip, stays, followsAnew) || g.IsOnDefault() && t.isStale(ctx, branch) {
			leave = append(leave, branch)
		}
	}
	if stays && len(leave) > 0 {
		if !t.isAtRest(ctx) {
			return nil
		}
		// One topic's branch is no better than another's.
		leave = append(leave, t.otherTopicsAt(goal.Revision)...)
	}
	slices.Sort(leave)
	return slices.Compact(leave)
}

func (t *Tree) otherTopicsAt(revision vcs.Revision) (branches []string) {
	for branch, tip := range t.local {
		if tip == revision && t.isTopic(branch) && branch != t.guide.Topic() {
			branches = append(branches, branch)
		}
	}
	return branches
}

// belongsOnFollowed reports whether a tree at revision should trade another mainline for the followed one.
// One that has no reason to move is on a branch that the user chose.
func (t *Tree) belongsOnFollowed(ctx context.Context, revision vcs.Revision, stays, followsAnew bool) bool {
	if t.followed == "" || stays && !followsAnew {
		return false
	}
	mayFetch := followsAnew || t.isResolvedFromBranch()
	return vcs.Reaches(ctx, t.repo, t.followedTip, revision) || mayFetch && t.refresh(ctx) && vcs.Reaches(ctx, t.repo, t.followedTip, revision)
}

// isAtRest reports whether git would change the tree's branch now. If not, that is no reason to fail a checkout.
func (t *Tree) isAtRest(ctx context.Context) bool {
	if t.repo.Underway(ctx) != "" || len(t.repo.Locks()) > 0 {
		return false
	}
	changes, err := t.repo.Changes(ctx)
	return err == nil && !slices.ContainsFunc(changes, func(change vcs.Change) bool { return change.Conflicted })
}
