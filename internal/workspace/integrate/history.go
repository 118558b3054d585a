package integrate

import (
	"context"
	"fmt"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// UserCommits returns the commits in head that are in neither the baseline nor the wanted revision,
// unless the wanted one holds the same changes.
func UserCommits(ctx context.Context, repo vcs.Repository, head, baseline, wanted vcs.Revision) ([]vcs.Commit, error) {
	if head == "" || head == baseline || head == wanted {
		return nil, nil
	}
	commits, err := repo.Log(ctx, head, baseline, wanted)
	if len(commits) == 0 || err != nil {
		return nil, err
	}
	if landed, err := repo.Landed(ctx, head, baseline, wanted); landed || err != nil {
		return nil, err
	}
	return commits, nil
}

// needsNoReplay reports whether r.Tip is r.Other with the user's commits, and no others, on top of it.
func needsNoReplay(ctx context.Context, repo vcs.Repository, r Request) (bool, error) {
	if contains, err := repo.Contains(ctx, r.Tip, r.Other); !contains {
		return false, err
	}
	all, err := repo.Log(ctx, r.Tip, r.Other)
	if err != nil {
		return false, err
	}
	own, err := repo.Log(ctx, r.Tip, r.Other, r.Base)
	return len(all) == len(own), err
}

// SayLost says which commits the new pin of the component at path has given up.
func SayLost(path string, lost []vcs.Commit) string {
	return fmt.Sprintf("%s: the new pin lacks %s of the old one, the newest %s %q",
		path, refusal.Count(len(lost), "commit"), lost[0].Revision.Short(), lost[0].Subject)
}
