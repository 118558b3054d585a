package commit

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// planBranches finds each tree's placement, and lists the trees whose commit has no branch to go to.
func (c *committer) planBranches(ctx context.Context, trees []*commitTree) (reasons []refusal.Reason) {
	trees = slices.DeleteFunc(slices.Clone(trees), func(t *commitTree) bool { return !t.getsCommit && !t.getsPinned })
	for i, err := range parallel.Map(c.w.DiskJobs(), trees, func(t *commitTree) error { return t.planBranch(ctx, c.guide) }) {
		if err != nil {
			reasons = append(reasons, refusal.Because(trees[i].path, err))
		}
	}
	return reasons
}

func (t *commitTree) planBranch(ctx context.Context, guide *topics.Guide) error {
	component := t.component
	if component == nil {
		component = guide.Subproject()
	}
	if component == nil || t.repo == nil {
		return nil
	}
	branches, err := guide.Tree(ctx, component, t.repo)
	switch {
	case branches == nil || err != nil:
	case t.getsCommit:
		t.placement, err = branches.Place(ctx)
	case branches.HasUnpublished(ctx):
		// These commits exist already, so a branch that cannot be had is for publish to refuse.
		t.placement, _ = branches.Place(ctx)
	}
	return err
}

// changeBranches carries the placements out, before the first commit is made.
func (c *committer) changeBranches(ctx context.Context, trees []*commitTree) error {
	var placements []*topics.Placement
	for _, t := range trees {
		if t.placement != nil {
			placements = append(placements, t.placement)
		}
	}
	if err := c.w.Rebranch(ctx, placements); err != nil {
		return err
	}
	c.report.Branches = placements
	return nil
}
