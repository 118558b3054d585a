package workflow

import (
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// carryChanges merges the root's uncommitted changes into the files that a move to goal would overwrite,
// and returns those. It returns none where that cannot be done for all, and the engine then refuses.
func (k *pinKeeper) carryChanges(ctx context.Context, stash vcs.Stasher, goal vcs.Goal) (map[string][]byte, error) {
	repo := k.w.Repo
	move, impact, err := repo.Prepare(ctx, goal)
	if len(impact.Overwritten) == 0 || move.From.Revision == "" || err != nil {
		return nil, err
	}
	changes, err := stash.Uncommitted(ctx)
	if changes == "" || err != nil {
		return nil, err
	}
	if slices.ContainsFunc(impact.Overwritten, func(file string) bool { return !k.isEdit(ctx, file, impact, move.From.Revision, changes) }) {
		return nil, nil
	}
	merged, _, err := k.reconcile(ctx, k.root, repo, vcs.Reconciliation{Tip: changes, Base: move.From.Revision, Other: goal.Revision, Rebase: true})
	if conflict, ok := errors.AsType[*vcs.ConflictError](err); ok {
		return nil, refusal.New("your uncommitted changes conflict with what comes in, in "+refusal.List(conflict.Paths),
			"commit or stash them, then run this command again")
	}
	files := map[string][]byte{}
	for _, file := range impact.Overwritten {
		if err == nil {
			files[file], err = stash.AsCheckedOut(ctx, merged, file)
		}
	}
	return files, err
}

// isEdit reports whether both sides only changed the content of a regular file, and git sees the user's change.
func (k *pinKeeper) isEdit(ctx context.Context, file string, impact vcs.Impact, head, changes vcs.Revision) bool {
	was, wasErr := k.w.Repo.ReadFile(ctx, head, file)
	now, err := k.w.Repo.ReadFile(ctx, changes, file)
	return impact.Changed[file] == vcs.File && wasErr == nil && err == nil && !slices.Equal(was, now)
}
