package workspace

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// WentBack reports whether a pin that moved from one revision to another went to an ancestor. That
// withdraws commits, and a merge or a look at ancestry would bring them back.
func WentBack(ctx context.Context, repo vcs.Repository, from, to vcs.Revision) (bool, error) {
	if from == "" || from == to {
		return false, nil
	}
	return repo.Contains(ctx, from, to)
}

// IsBuiltOn reports whether head contains pin, and no commit that was withdrawn when the pin moved
// there from the baseline.
func IsBuiltOn(ctx context.Context, repo vcs.Repository, head, pin, baseline vcs.Revision) (bool, error) {
	if contains, err := repo.Contains(ctx, head, pin); !contains {
		return false, err
	}
	if wentBack, err := WentBack(ctx, repo, baseline, pin); !wentBack {
		return err == nil, err
	}
	shared, err := vcs.NamesOf(repo).CommonAncestor(ctx, head, baseline)
	return shared == pin, err
}

// IsStale reports whether the pin has changed since the tree's baseline, as after a plain pull of the
// root, and the tree is not built on the new pin. Pinning such a tree would bring the old revision back.
func IsStale(ctx context.Context, repo vcs.Repository, head, pin, baseline vcs.Revision) (bool, error) {
	if pin == "" || pin == baseline || pin == head {
		return false, nil
	}
	isBuiltOn, err := IsBuiltOn(ctx, repo, head, pin, baseline)
	return !isBuiltOn, err
}
