package git

import (
	"cmp"
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A branchUpdate is one branch before and after a vcs.Rebranch. An empty revision is no branch.
type branchUpdate struct {
	name          string
	before, after vcs.Revision
}

func branchUpdates(change vcs.Rebranch) []branchUpdate {
	updates := []branchUpdate{{change.To, change.ToWas, change.From.Revision}}
	if from := change.From; from.Branch != "" {
		updates = append(updates, branchUpdate{from.Branch, from.Revision, cmp.Or(change.BackTo, from.Revision)})
	}
	return updates
}

// Rebranch implements vcs.Rebrancher. git checkout would forget a merge that is under way.
func (r *Repository) Rebranch(ctx context.Context, change vcs.Rebranch) error {
	if obstacles, err := r.RebranchObstacles(ctx, change, false); err != nil {
		return err
	} else if len(obstacles) > 0 {
		return vcs.Outdated("its HEAD or one of its branches was moved")
	}
	if err := r.keep(ctx, change.Needs()...); err != nil {
		return err
	}
	from, why := change.From, "git-scmproj: putting the work on "+change.To
	if err := r.moveBranch(ctx, change.To, change.ToWas, from.Revision, why); err != nil {
		return err
	}
	// git switch - looks for git's own words.
	moving := movingFrom + cmp.Or(from.Branch, string(from.Revision)) + " to " + change.To
	if err := r.pointHead(ctx, change.Result(), moving); err != nil || change.BackTo == "" {
		return err
	}
	return r.moveBranch(ctx, from.Branch, from.Revision, change.BackTo, why)
}

// Unbranch implements vcs.Rebrancher. It goes in the reverse order, so that HEAD never leaves its revision.
func (r *Repository) Unbranch(ctx context.Context, change vcs.Rebranch) error {
	const why = "git-scmproj: taking back a change of branch"
	if obstacles, err := r.RebranchObstacles(ctx, change, true); err != nil {
		return err
	} else if len(obstacles) > 0 {
		return newerWork(obstacles)
	}
	local, err := r.ListRefs(ctx, branchRefs)
	if err != nil {
		return err
	}
	from := change.From
	if change.BackTo != "" {
		if err := r.moveBranch(ctx, from.Branch, local[from.Branch], from.Revision, why); err != nil {
			return err
		}
	}
	if err := r.pointHead(ctx, from, why); err != nil {
		return err
	}
	return r.moveBranch(ctx, change.To, local[change.To], change.ToWas, why)
}

// RebranchObstacles implements vcs.Rebrancher. A change that is done may have been cut short anywhere.
func (r *Repository) RebranchObstacles(ctx context.Context, change vcs.Rebranch, isDone bool) (obstacles []vcs.Obstacle, err error) {
	if err := r.checkKept(ctx, change.Needs()...); err != nil {
		return nil, err
	}
	at, err := r.Position(ctx)
	if err != nil {
		return nil, err
	}
	local, err := r.ListRefs(ctx, branchRefs)
	if err != nil {
		return nil, err
	}
	want := change.From
	if isDone {
		want = change.Result()
	}
	if at != change.From && at != want {
		obstacles = append(obstacles, vcs.OtherHead(at, want))
	}
	taken, err := r.branchesElsewhere(ctx, at.Branch)
	for _, update := range branchUpdates(change) {
		tip, want := local[update.name], update.before
		if isDone {
			want = update.after
		}
		if slices.Contains(taken, update.name) {
			obstacles = append(obstacles, takenByWorktree(update.name))
		} else if tip != update.before && tip != want && update.name != at.Branch {
			obstacles = append(obstacles, vcs.MovedBranch(update.name, tip, want, at.Branch))
		}
	}
	return obstacles, err
}
