package workspace

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// FollowsRemote reports whether a component has no revision but a branch's tip. An override may name
// a branch that exists only in today's tree.
func FollowsRemote(ctx context.Context, c, today *Component) bool {
	if c.Wanted != "" || !c.Config.LocalBranch {
		return c.Wanted == ""
	}
	if today == nil || today.Repo == nil {
		return false
	}
	_, err := today.Repo.Tip(ctx, c.Source)
	return err == nil
}

// FollowsNewBranch reports whether the files name another branch than the one in the tree's baseline,
// and the tree is not on it yet.
func (c *Component) FollowsNewBranch(at vcs.Position, baseline state.Baseline) bool {
	if c.NamedBranch() != "" && at.Branch == c.NamedBranch() {
		return false
	}
	return c.Config.LocalBranch != baseline.LocalBranch || baseline.URL != "" && c.NamedBranch() != baseline.Branch
}
