package integrate

import (
	"context"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// UserCommits returns the commits in head that are in neither the baseline nor the wanted revision,
// unless the wanted one holds the same changes. If that is the baseline, the tree had it first, so its
// changes are not compared.
func UserCommits(ctx context.Context, repo vcs.Repository, head, baseline, wanted vcs.Revision) ([]vcs.Commit, error) {
	if head == "" || head == baseline || head == wanted {
		return nil, nil
	}
	commits, err := repo.Log(ctx, head, baseline, wanted)
	if len(commits) == 0 || wanted == baseline || err != nil {
		return commits, err
	}
	if landed, err := repo.Landed(ctx, head, baseline, wanted); landed || err != nil {
		return nil, err
	}
	return commits, nil
}

// OwnBase returns the revision after which the user's commits start, for a tree that was given baseline and
// is to get wanted. That is the baseline, unless it holds commits that no remote ever had and that wanted
// lacks: to pin a commit does not make it upstream's. Then it is the newest one below those, or "" if
// wanted has them all.
func OwnBase(ctx context.Context, repo vcs.Repository, baseline, wanted vcs.Revision) (vcs.Revision, error) {
	if contains, err := repo.Contains(ctx, wanted, baseline); contains || baseline == "" || err != nil {
		return baseline, err
	}
	own, err := neverPublished(ctx, repo, baseline)
	if len(own) == 0 {
		return baseline, err
	}
	if wasElsewhere, err := vcs.NamesOf(repo).WasElsewhere(ctx, baseline); wasElsewhere || err != nil {
		return baseline, err
	}
	all, err := repo.Log(ctx, baseline, wanted)
	if err != nil {
		return "", err
	}
	var base vcs.Revision
	if i := slices.IndexFunc(all, func(commit vcs.Commit) bool { return !vcs.Lists(own, commit.Revision) }); i >= 0 {
		base = all[i].Revision
	}
	if landed, err := repo.Landed(ctx, baseline, base, wanted); landed || err != nil {
		return baseline, err
	}
	return base, nil
}

// ReplacesOwnPin reports whether head lacks a pin that no remote ever had, as after an amend or a reset.
// Joining the two would bring back what the user took out. It is false if they only went to another branch.
func ReplacesOwnPin(ctx context.Context, repo vcs.Repository, head, pin vcs.Revision) (bool, error) {
	if contains, err := repo.Contains(ctx, head, pin); contains || err != nil {
		return false, err
	}
	if own, err := neverPublished(ctx, repo, pin); len(own) == 0 {
		return false, err
	}
	if hasHad, err := vcs.NamesOf(repo).BranchHasHad(ctx, pin); hasHad || err != nil {
		return hasHad, err
	}
	others, err := vcs.NamesOf(repo).OtherBranches(ctx)
	for _, tip := range others {
		if contains, err := repo.Contains(ctx, tip, pin); contains || err != nil {
			return false, err
		}
	}
	return err == nil, err
}

// neverPublished is the repository's NeverPublished, and finds nothing in a revision that is not here.
func neverPublished(ctx context.Context, repo vcs.Repository, rev vcs.Revision) ([]vcs.Commit, error) {
	if isHere, err := vcs.Has(ctx, repo, rev); !isHere {
		return nil, err
	}
	return repo.NeverPublished(ctx, rev)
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

// Lost returns the commits of an old pin whose changes a new one surely lacks.
func Lost(ctx context.Context, repo vcs.Repository, old, pin vcs.Revision) ([]vcs.Commit, error) {
	commits, err := UserCommits(ctx, repo, old, "", pin)
	return slices.DeleteFunc(commits, func(commit vcs.Commit) bool { return vcs.IsInDoubt(ctx, repo, pin, commit.Revision) }), err
}

// SayLost says which commits the new pin of the component at path has given up.
func SayLost(path string, lost []vcs.Commit) string {
	return fmt.Sprintf("%s: the new pin lacks %s of the old one, the newest %s %q",
		path, refusal.Count(len(lost), "commit"), lost[0].Revision.Short(), lost[0].Subject)
}

// LandedAs returns the oldest commit under tip that holds the changes of pin, or "" if tip does not.
func LandedAs(ctx context.Context, repo vcs.Repository, pin, tip vcs.Revision) (vcs.Revision, error) {
	if landed, err := repo.Landed(ctx, pin, "", tip); !landed {
		return "", err
	}
	for {
		commits, err := repo.Log(ctx, tip, pin)
		if err != nil {
			return "", err
		}
		// Bisect for a commit that holds the changes. Where history has merges that may not be the
		// oldest, so the search starts again from it.
		holds, lacks := 0, len(commits)
		for lacks-holds > 1 {
			middle := (holds + lacks) / 2
			if landed, err := repo.Landed(ctx, pin, "", commits[middle].Revision); err != nil {
				return "", err
			} else if landed {
				holds = middle
			} else {
				lacks = middle
			}
		}
		if holds == 0 {
			return tip, nil
		}
		tip = commits[holds].Revision
	}
}
