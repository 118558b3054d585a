package git

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// merge makes a merge of j.Other into j.Tip. If one contains the other, that one is the result.
func (r *Repository) merge(ctx context.Context, j vcs.Join) (vcs.Revision, error) {
	if contains, err := r.Contains(ctx, j.Tip, j.Other); contains || err != nil {
		return j.Tip, err
	}
	if isBehind, err := r.Contains(ctx, j.Other, j.Tip); isBehind && !j.NoFastForward || err != nil {
		return j.Other, err
	}
	base, err := r.ForkPoint(ctx, j.Tip, j.Other)
	if err != nil {
		return "", err
	}
	if base == "" {
		return "", &vcs.ConflictError{Unrelated: true, ByHand: r.byHand(ctx, j)}
	}
	var sides *vcs.Sides
	if j.File != "" {
		if sides, err = r.changedByBoth(ctx, j.File, base, j.Tip, j.Other); err != nil {
			return "", err
		}
	}
	return r.inScratch(ctx, j, j.Tip, func(scratch *Repository) error {
		if err := scratch.stageMergedFile(ctx, j, sides, scratch.startMerge(ctx, j.Other)); err != nil {
			return err
		}
		_, err := scratch.run(ctx, "commit", "-q", "-m", j.Message)
		return err
	})
}

func (r *Repository) startMerge(ctx context.Context, others ...vcs.Revision) error {
	args := []string{"merge", "-q", "--no-ff", "--no-commit", "--no-autostash", "--end-of-options"}
	for _, other := range others {
		args = append(args, string(other))
	}
	_, err := r.run(ctx, args...)
	return err
}

// Merges implements vcs.Joins.
func (r *Repository) Merges(ctx context.Context, tip vcs.Revision, exclude ...vcs.Revision) ([]vcs.Commit, error) {
	nodes, err := r.Lineage(ctx, tip, exclude...)
	var merges []vcs.Commit
	for _, node := range slices.Backward(nodes) {
		if len(node.Parents) > 1 {
			merges = append(merges, node.Commit)
		}
	}
	return merges, err
}

// RebaseLoses implements vcs.Joins. It merges the parents again, and compares the files. A merge that
// git cannot make alone, as after a conflict, has changes of its own.
func (r *Repository) RebaseLoses(ctx context.Context, merge vcs.Revision) (bool, error) {
	out, err := r.run(ctx, "rev-parse", string(merge)+"^@")
	parents := splitIDs(out)
	if err != nil || len(parents) < 2 {
		return false, err
	}
	var isSame bool
	var mergeErr error
	err = r.withScratch(ctx, parents[0], func(scratch *Repository) (err error) {
		if mergeErr = scratch.startMerge(ctx, parents[1:]...); mergeErr != nil {
			return scratch.conflictOr(ctx, vcs.Join{}, mergeErr)
		}
		isSame, err = scratch.indexIs(ctx, string(merge))
		return err
	})
	if mergeErr != nil {
		return true, context.Cause(ctx)
	}
	return !isSame, err
}

// indexIs reports whether the index holds exactly the files of a commit.
func (r *Repository) indexIs(ctx context.Context, commit string) (bool, error) {
	return r.holds(ctx, "diff-index", "--cached", "--quiet", "--ignore-submodules=none", commit, "--")
}
