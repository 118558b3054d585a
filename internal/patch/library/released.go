package library

import (
	"cmp"
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

const (
	releasesSetting = "scmproj.releaseBranches"
	usualReleases   = "main master trunk stable* beta* critical* lts* maint next release release-* release/*"
)

// ReleasesOf names the release branches that have a patch: merged, rebased or squashed.
func (l *Library) ReleasesOf(ctx context.Context, p *Patch) ([]string, error) {
	if p.releases != nil {
		return p.releases, nil
	}
	releases := []string{}
	for _, branch := range l.Releases {
		if has, err := l.IsIn(ctx, p, l.Branches[branch]); err != nil {
			return nil, err
		} else if has {
			releases = append(releases, branch)
		}
	}
	p.releases = releases
	return releases, nil
}

// IsIn reports whether a revision has a patch: merged, rebased or squashed.
func (l *Library) IsIn(ctx context.Context, p *Patch, rev vcs.Revision) (bool, error) {
	proofs := []vcs.Revision{p.Tip}
	for _, release := range l.Of(record.Release) {
		if release.Patch == p.Name && (release.Tip == p.Tip || slices.Contains(release.Commits, p.Tip)) {
			proofs = append(proofs, release.Commit)
		}
	}
	for _, proof := range proofs {
		if has, err := l.Repo.Contains(ctx, rev, proof); has || err != nil {
			return has, err
		}
	}
	contents, err := l.Contents(ctx, p)
	if err != nil || len(contents.Commits) == 0 {
		return false, err
	}
	if has, err := l.hasChanges(ctx, rev, contents.Base, p.Tip); has || err != nil || p.lastSeen == "" {
		return has, err
	}
	return l.hasChanges(ctx, rev, contents.Base, p.lastSeen)
}

// hasChanges reports whether rev has, in commits of its own, what changed from base to tip.
func (l *Library) hasChanges(ctx context.Context, rev, base, tip vcs.Revision) (bool, error) {
	if isTouched, err := l.touchesSame(ctx, base, tip, rev); !isTouched {
		return false, err
	}
	if landed, err := l.Repo.Landed(ctx, tip, base, rev); landed || err != nil {
		return landed, err
	}
	// It may be squashed together with follow-ups that we never saw.
	if hasBase, err := l.Repo.Contains(ctx, rev, base); !hasBase {
		return false, err
	}
	return l.Repo.HoldsChange(ctx, rev, base, tip)
}

// touchesSame reports whether two revisions both differ from base in some path. It starts no process,
// and settles most of a maintainer's open patches.
func (l *Library) touchesSame(ctx context.Context, base, a, b vcs.Revision) (bool, error) {
	ours, err := l.Repo.ChangedPaths(ctx, base, a)
	if err != nil {
		return false, err
	}
	theirs, err := l.Repo.ChangedPaths(ctx, base, b)
	return err == nil && slices.ContainsFunc(ours, func(path string) bool {
		_, found := slices.BinarySearch(theirs, path)
		return found
	}), err
}

// releaseBranches guesses which branches users subscribe to, since subscriptions stay on their machines.
func (l *Library) releaseBranches(ctx context.Context) ([]string, error) {
	setting, err := l.Repo.Setting(ctx, releasesSetting)
	patterns := strings.Fields(cmp.Or(setting, usualReleases))
	named := append(slices.Clone(l.Wanted), l.listing.Default)
	for _, entry := range l.Records {
		named = append(named, entry.Branch)
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(l.listing.Branches)), func(branch string) bool {
		matches := func(pattern string) bool {
			matched, _ := path.Match(pattern, branch)
			return matched
		}
		return isPatch(branch) || record.CheckBranch(branch) != nil || !slices.Contains(named, branch) && !slices.ContainsFunc(patterns, matches)
	}), err
}

// IsUsualRelease reports whether a name is one that release branches often have, such as "beta".
func IsUsualRelease(name string) bool {
	return slices.Contains(strings.Fields(strings.ReplaceAll(usualReleases, "*", "")), name)
}
