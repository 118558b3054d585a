package git

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Join implements vcs.Joins, in a scratch worktree.
func (r *Repository) Join(ctx context.Context, j vcs.Join) (result vcs.Revision, rebased bool, err error) {
	if j.Anonymous {
		r = r.ForTrials()
	}
	if j.Rebase {
		result, err = r.rebase(ctx, j)
	} else {
		result, err = r.merge(ctx, j)
	}
	return result, j.Rebase, err
}

// joinInScratch runs the work of j in a scratch worktree at start, and returns where that ends.
func (r *Repository) joinInScratch(ctx context.Context, j vcs.Join, start vcs.Revision, work func(scratch *Repository) error) (result vcs.Revision, err error) {
	err = r.withScratch(ctx, start, func(scratch *Repository) (err error) {
		scratch.traits.SignsNothing, scratch.traits.IsAnonymous = j.Unsigned, r.traits.IsAnonymous
		if err := work(scratch); err != nil {
			return err
		}
		result, err = scratch.ref(ctx, "HEAD")
		return err
	})
	return result, err
}

// byHand returns the shortest command that starts the same merge or rebase in the working tree.
func (r *Repository) byHand(ctx context.Context, j vcs.Join) string {
	if !j.Rebase {
		return vcs.MergeCommand(j.Other)
	}
	if j.Base != "" && !vcs.Reaches(ctx, r, j.Other, j.Base) {
		return "git rebase --onto " + j.Other.Short() + " " + j.Base.Short()
	}
	return "git rebase " + j.Other.Short()
}
