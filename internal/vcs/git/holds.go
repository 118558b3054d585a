package git

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// HoldsChange reports whether two commits differ, and holder has all of that change, modes included. Unlike
// Landed, it does not ask for a commit of holder that made just that change.
func (r *Repository) HoldsChange(ctx context.Context, holder, from, to vcs.Revision) (bool, error) {
	changed, err := r.treeDiff(ctx, from, to)
	if err != nil || len(changed) == 0 {
		return false, err
	}
	apart, err := r.treeDiff(ctx, to, holder)
	if err != nil {
		return false, err
	}
	for path, change := range changed {
		if change.From.Mode != change.To.Mode && apart[path].From.Mode != apart[path].To.Mode {
			return false, nil
		}
	}
	return r.hasChange(ctx, holder, from, to)
}
