package git

import (
	"context"
	"errors"
	"maps"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// FlatteningDiffers implements vcs.Joins. Even a clean merge can differ from its commits in a row: if both
// sides make a change and one reverts it, the merge keeps the change, and the row may end with the revert.
func (r *Repository) FlatteningDiffers(ctx context.Context, j vcs.Join) (bool, error) {
	fork, err := r.ForkPoint(ctx, j.Tip, j.Other, j.Base)
	if fork == "" || err != nil {
		return false, err
	}
	flat, err := r.rebase(ctx, j)
	if isConflict(err) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	// One commit with all the changes stands in for a merge, which would bring back what only j.Base has.
	whole, err := r.Unsigned().commitTree(ctx, j.Tip, "All changes", []vcs.Revision{fork}, nil)
	if err != nil {
		return false, err
	}
	atOnce := j
	atOnce.Only = []vcs.Revision{whole}
	merged, err := r.rebase(ctx, atOnce)
	if isConflict(err) {
		// As when j.Other has the first of two changes to a line. Then flattening must lose nothing where the commits are.
		merged, j.Other = j.Tip, fork
		if flat, err = r.rebase(ctx, j); isConflict(err) {
			return true, nil
		}
	}
	if err != nil {
		return false, err
	}
	apart, err := r.treeDiff(ctx, merged, flat)
	if j.JoinsFileAnew {
		maps.DeleteFunc(apart, func(path string, d difference) bool { return holdsPins(j, path, d) })
	}
	return len(apart) > 0, err
}

func isConflict(err error) bool {
	_, is := errors.AsType[*vcs.ConflictError](err)
	return is
}
