package git

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// mostPathspecs keeps a command line short enough for every system.
const mostPathspecs = 100

// Landed reports whether onto holds the changes of Log(tip, onto, base): merged, rebased or squashed.
func (r *Repository) Landed(ctx context.Context, tip, base, onto vcs.Revision) (bool, error) {
	if commits, err := r.Log(ctx, tip, onto, base); err != nil || len(commits) == 0 {
		return err == nil, err
	}
	fork, err := r.forkPoint(ctx, tip, onto, base)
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
	if left, err := r.unapplied(ctx, tip, base, onto); err != nil || len(left) == 0 {
		return err == nil, err
	}
	return r.holdsSquashed(ctx, fork, tip, onto, paths)
}

// forkPoint returns the newest commit of tip that one of others has too, or "".
func (r *Repository) forkPoint(ctx context.Context, tip vcs.Revision, others ...vcs.Revision) (vcs.Revision, error) {
	others, err := r.present(ctx, others...)
	if err != nil || len(others) == 0 {
		return "", err
	}
	args := []string{"merge-base", string(tip)}
	for _, other := range others {
		args = append(args, string(other))
	}
	out, err := r.run(ctx, args...)
	if answeredNo(err) {
		return "", nil
	}
	return vcs.Revision(out), err
}

// unapplied lists, oldest first, those commits of Log(tip, onto, base) whose patch onto lacks.
func (r *Repository) unapplied(ctx context.Context, tip, base, onto vcs.Revision) ([]vcs.Revision, error) {
	bases, err := r.present(ctx, base)
	if err != nil {
		return nil, err
	}
	list := []string{"rev-list", "--reverse", "--topo-order", "--no-merges", "--cherry-pick", "--right-only", string(onto + "..." + tip)}
	out, err := r.run(ctx, slices.Concat(list, negated(bases), []string{"--"})...)
	return splitIDs(out), err
}

// holdsSquashed reports whether one commit of onto does to paths all that tip did since fork.
func (r *Repository) holdsSquashed(ctx context.Context, fork, tip, onto vcs.Revision, paths []string) (bool, error) {
	if len(paths) > mostPathspecs {
		paths = nil
	}
	candidates, err := r.run(ctx, slices.Concat([]string{"--literal-pathspecs", "rev-list", "--no-merges", "--full-history", string(onto), "^" + string(tip), "--"}, paths)...)
	if err != nil || candidates == "" {
		return false, err
	}
	// A second id on a line stands in for the commit's parent.
	pairs := joinLines([]string{string(tip + " " + fork), candidates})
	diff := []string{"--literal-pathspecs", "diff-tree", "--stdin", "-p", "--full-index", "--binary", "-U1", "--"}
	patches, err := r.exec(ctx, call{args: slices.Concat(diff, paths), stdin: pairs})
	if err != nil {
		return false, err
	}
	out, err := r.text(ctx, call{args: []string{"patch-id", "--stable"}, stdin: patches.Stdout})
	ours, theirs, _ := strings.Cut(out, " ")
	return ours != "" && strings.Contains(theirs, "\n"+ours+" "), err
}
