package commit

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate/pinlist"
)

// movedPins lists the pins that differ from the committed snapshot. The file on disk is no guide, as an
// earlier run or update may have written it.
func (c *committer) movedPins(ctx context.Context, tree *commitTree, plan *engine.SnapshotPlan) ([]pinlist.Move, error) {
	was, err := plan.Project.CommittedPins(ctx)
	if err != nil {
		return nil, err
	}
	moved := pinlist.Compare(was, plan.Pins)
	for _, entry := range plan.Entries {
		follows := entry.Verdict != engine.Overridden && (entry.WantedBy != workspace.ByLocal || !tree.inFull)
		if inner := c.trees[entry.ID]; c.DryRun && inner != nil && inner.committed && follows && entry.WhyFixed() == nil {
			moved[entry.Name] = pinlist.Move{Name: entry.Name, Old: was[entry.Name]}
		}
	}
	return pinlist.InNameOrder(moved), nil
}

// warnOfLost points out each pin that leaves commits behind, as when an old commit was checked out for a look.
func (c *committer) warnOfLost(ctx context.Context, project *workspace.Project, moved []pinlist.Move) {
	for _, pin := range moved {
		tree := c.trees[project.ID.Child(pin.Name)]
		if tree == nil || pin.Old == "" {
			continue
		}
		if pin.New == "" && tree.committed {
			// The commit of a dry run would add to what is checked out.
			at, _ := tree.repo.Position(ctx)
			pin.New = at.Revision
		}
		if pin.New == "" {
			continue
		}
		if lost, _ := integrate.Lost(ctx, tree.repo, pin.Old, pin.New); len(lost) > 0 {
			c.w.Warn(integrate.SayLost(tree.path, lost))
		}
	}
}
