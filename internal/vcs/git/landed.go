package git

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// maxPathspecs keeps a command line short enough for every system.
const maxPathspecs = 100

// Landed reports whether onto holds the changes of Log(tip, onto, base): merged, rebased or squashed.
func (r *Repository) Landed(ctx context.Context, tip, base, onto vcs.Revision) (bool, error) {
	if commits, err := r.Log(ctx, tip, onto, base); err != nil || len(commits) == 0 {
		return err == nil, err
	}
	fork, err := r.ForkPoint(ctx, tip, onto, base)
	if err != nil || fork == "" {
		return false, err
	}
	changed, err := r.treeDiff(ctx, fork, tip)
	if err != nil || len(changed) == 0 {
		return false, err
	}
	apart, err := r.treeDiff(ctx, tip, onto)
	if err != nil {
		return false, err
	}
	paths := slices.Sorted(maps.Keys(changed))
	if !slices.ContainsFunc(paths, func(path string) bool { return apart[path] != difference{} }) {
		return true, nil
	}
	if isRebased, err := r.holdsEach(ctx, tip, base, onto); isRebased || err != nil {
		return isRebased, err
	}
	squashes, err := r.squashesOf(ctx, fork, tip, onto, paths)
	if len(squashes) == 0 || err != nil {
		return false, err
	}
	if isStillThere, err := r.hasChange(ctx, onto, fork, tip); isStillThere || err != nil {
		return isStillThere, err
	}
	// onto has changed those lines since, which is its right. But if the user made the change, took it back
	// and made it again, a commit of onto that stands for the first time does not stand for the second.
	times, err := r.timesMade(ctx, fork, tip)
	return len(squashes) >= times, err
}

// timesMade counts how often, from fork to tip, a commit has the whole change between the two and its parent has not.
func (r *Repository) timesMade(ctx context.Context, fork, tip vcs.Revision) (int, error) {
	line, err := r.run(ctx, "rev-list", "--reverse", "--first-parent", string(tip), "^"+string(fork), "--")
	if err != nil {
		return 0, err
	}
	times, had := 0, false
	for _, commit := range splitIDs(line) {
		has, err := r.hasChange(ctx, commit, fork, tip)
		if err != nil {
			return 0, err
		}
		if has && !had {
			times++
		}
		had = has
	}
	return times, nil
}

// holdsEach reports whether onto has a copy of each commit of Log(tip, onto, base). What a merge itself
// changed is in no copy.
func (r *Repository) holdsEach(ctx context.Context, tip, base, onto vcs.Revision) (bool, error) {
	if left, err := r.unapplied(ctx, tip, base, onto); err != nil || len(left) > 0 {
		return false, err
	}
	merges, err := r.Merges(ctx, tip, base, onto)
	for _, merge := range merges {
		if hasOwn, err := r.RebaseLoses(ctx, merge.Revision); hasOwn || err != nil {
			return false, err
		}
	}
	return err == nil, err
}

// unapplied lists, oldest first, those commits of Log(tip, onto, base) whose exact change onto lacks.
// Merges are left out.
func (r *Repository) unapplied(ctx context.Context, tip, base, onto vcs.Revision) ([]vcs.Revision, error) {
	mine, suspects, err := r.cherryMarks(ctx, tip, base, onto)
	if err != nil || len(suspects) == 0 {
		return mine, err
	}
	_, theirs, err := r.cherryMarks(ctx, onto, base, tip)
	if err != nil {
		return nil, err
	}
	sums, err := r.changeSums(ctx, changeQuery{commits: slices.Concat(suspects, theirs), context: 3})
	if err != nil {
		return nil, err
	}
	if err := r.tellEmptyApart(ctx, sums); err != nil {
		return nil, err
	}
	copies := map[changeSum][]vcs.Revision{}
	for _, id := range theirs {
		copies[sums[id]] = append(copies[sums[id]], id)
	}
	var left []vcs.Revision
	for _, id := range mine {
		sum := sums[id]
		i, err := r.findCopyOfCommit(ctx, id, copies[sum])
		if err != nil {
			return nil, err
		}
		if i < 0 {
			left = append(left, id)
			continue
		}
		// A copy stands for one commit: the user may have made a change, reverted it and made it again.
		copies[sum] = slices.Delete(copies[sum], i, i+1)
	}
	return left, nil
}

func (r *Repository) findCopyOfCommit(ctx context.Context, commit vcs.Revision, candidates []vcs.Revision) (int, error) {
	if len(candidates) == 0 {
		return -1, nil
	}
	parent, err := r.parentOf(ctx, commit)
	if err != nil {
		return -1, err
	}
	return r.findCopy(ctx, parent, commit, candidates)
}

// cherryMarks lists, oldest first, the commits of Log(tip, other, base) that are no merges, and those
// among them that git takes for one of other's. git ignores white space, so they are only suspects.
func (r *Repository) cherryMarks(ctx context.Context, tip, base, other vcs.Revision) (all, suspects []vcs.Revision, err error) {
	bases, err := r.present(ctx, base)
	if err != nil {
		return nil, nil, err
	}
	list := []string{"rev-list", "--reverse", "--topo-order", "--no-merges", "--cherry-mark", "--right-only", string(other + "..." + tip)}
	out, err := r.run(ctx, slices.Concat(list, negated(bases), []string{"--"})...)
	for _, line := range splitLines(out) {
		mark, id := line[0], vcs.Revision(line[1:])
		if all = append(all, id); mark == '=' {
			suspects = append(suspects, id)
		}
	}
	return all, suspects, err
}

// squashesOf lists the commits of onto that each do to paths all that tip did since fork.
func (r *Repository) squashesOf(ctx context.Context, fork, tip, onto vcs.Revision, paths []string) ([]vcs.Revision, error) {
	if len(paths) > maxPathspecs {
		paths = nil
	}
	candidates, err := r.run(ctx, slices.Concat([]string{"--literal-pathspecs", "rev-list", "--no-merges", "--full-history", string(onto), "^" + string(tip), "--"}, paths)...)
	if err != nil || candidates == "" {
		return nil, err
	}
	theirs := splitIDs(candidates)
	sums, err := r.changeSums(ctx, changeQuery{
		commits: append(theirs, tip), parents: map[vcs.Revision]vcs.Revision{tip: fork}, paths: paths, context: 1,
	})
	if err != nil {
		return nil, err
	}
	var squashes []vcs.Revision
	for _, id := range theirs {
		if sums[id] != sums[tip] {
			continue
		}
		if has, err := r.hasChange(ctx, id, fork, tip); err != nil {
			return nil, err
		} else if has {
			squashes = append(squashes, id)
		}
	}
	return squashes, nil
}

// Unapplied lists the commits of tip whose exact change other lacks. Merges are left out.
func (r *Repository) Unapplied(ctx context.Context, tip, other vcs.Revision) ([]vcs.Revision, error) {
	return r.unapplied(ctx, tip, "", other)
}
