package workspace

import (
	"context"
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
