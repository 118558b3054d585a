package integrate

import (
	"cmp"
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// findCopied returns the patches whose changes Onto has in other commits: rebased, or squashed with their
// neighbours or with follow-ups.
func (s *sorter) findCopied(ctx context.Context, own []vcs.Descent) (map[vcs.Revision]bool, error) {
	copied := map[vcs.Revision]bool{}
	if len(own) == 0 || len(own[0].Parents) == 0 {
		return copied, nil
	}
	// Comparing changes takes several processes, and most patches are to files that the version left alone.
	touched, err := s.history.ChangedPaths(ctx, own[0].Parents[0], s.Onto)
	if err != nil {
		return nil, err
	}
	var suspects []vcs.Descent
	for i, commit := range own {
		paths, err := s.history.ChangedPaths(ctx, cmp.Or(commit.Parents...), commit.Revision)
		if err != nil {
			return nil, err
		}
		if copied[commit.Revision] || !slices.ContainsFunc(paths, func(path string) bool { return slices.Contains(touched, path) }) {
			continue
		}
		run, err := s.longestCopiedRun(ctx, own[i:])
		if err != nil {
			return nil, err
		}
		for _, id := range run {
			copied[id] = true
		}
		suspects = append(suspects, commit)
	}
	if !slices.ContainsFunc(suspects, func(commit vcs.Descent) bool { return !copied[commit.Revision] }) {
		return copied, nil
	}
	return copied, s.addReleased(ctx, own, copied)
}

// longestCopiedRun returns the most commits, from the first of these on, whose changes Onto has as a whole.
func (s *sorter) longestCopiedRun(ctx context.Context, commits []vcs.Descent) ([]vcs.Revision, error) {
	first := commits[0]
	under := cmp.Or(first.Parents...)
	for i, last := range slices.Backward(commits) {
		if i >= fewCommits && i < len(commits)-1 {
			continue
		}
		run, err := s.above(ctx, last.Revision, under, s.Onto)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(run, first.Revision) {
			continue
		}
		if landed, err := s.repo.Landed(ctx, last.Revision, under, s.Onto); landed || err != nil {
			return run, err
		}
	}
	return nil, nil
}

// addReleased adds the commits, or their copies, of each held patch that Onto has as a whole. The user may lack
// its follow-ups, or have their own commits in between.
func (s *sorter) addReleased(ctx context.Context, own []vcs.Descent, copied map[vcs.Revision]bool) error {
	for i, patch := range s.Held {
		if len(s.held[i]) == 0 {
			continue
		}
		tip, err := s.formIn(ctx, patch, s.Onto)
		if err != nil {
			return err
		}
		for _, commit := range own {
			if tip == "" || copied[commit.Revision] {
				continue
			}
			if copied[commit.Revision], err = s.isPartOf(ctx, commit, tip, patch.Base); err != nil {
				return err
			}
		}
	}
	return nil
}

// isPartOf reports whether a commit is one of those from base to tip, or a copy of one.
func (s *sorter) isPartOf(ctx context.Context, commit vcs.Descent, tip, base vcs.Revision) (bool, error) {
	if isUnder, err := s.repo.Contains(ctx, base, commit.Revision); isUnder || err != nil {
		return false, err
	}
	if isLater, err := s.repo.Contains(ctx, commit.Revision, tip); isLater && commit.Revision != tip || err != nil {
		return false, err
	}
	return s.repo.Landed(ctx, commit.Revision, cmp.Or(commit.Parents...), tip)
}

// areReverted reports whether Onto, which has these commits in its history, has taken back all that they changed.
// To take back some is what a follow-up may do.
func (s *sorter) areReverted(ctx context.Context, commits []vcs.Revision) (bool, error) {
	if len(commits) == 0 {
		return false, nil
	}
	under, err := s.history.Parents(ctx, commits[0])
	if len(under) == 0 || err != nil {
		return false, err
	}
	return s.history.HoldsChange(ctx, s.Onto, commits[len(commits)-1], under[0])
}
