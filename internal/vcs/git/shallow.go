package git

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// IsShallow reports whether history is cut off somewhere. No process.
func (r *Repository) IsShallow() bool { return files.Exists(r.shared("shallow")) }

// shallowEnds lists the commits whose parents git does not look at.
func (r *Repository) shallowEnds() ([]vcs.Revision, error) {
	data, err := files.Read(r.shared("shallow"))
	if files.IsAbsent(err) {
		return nil, nil
	}
	return splitIDs(string(data)), err
}

// cutCommits is shallowEnds without a first commit, which git lists too if it lies at the depth that was asked for.
func (r *Repository) cutCommits() ([]vcs.Revision, error) {
	ends, err := r.shallowEnds()
	if len(ends) == 0 {
		return nil, err
	}
	objects := r.objects()
	defer objects.Close()
	return slices.DeleteFunc(ends, func(end vcs.Revision) bool {
		stored, err := objects.Commit(end)
		return err == nil && len(stored.Parents) == 0
	}), nil
}

// MayLieBehind implements vcs.History.
func (r *Repository) MayLieBehind(ctx context.Context, rev, commit vcs.Revision) (bool, error) {
	ends, err := r.cutCommits()
	if len(ends) == 0 {
		return false, err
	}
	if own, err := r.Unpublished(ctx, commit); own > 0 || err != nil {
		return false, err
	}
	for _, end := range ends {
		cutsRev, err := r.Contains(ctx, rev, end)
		if err != nil {
			return false, err
		}
		if isAbove, err := r.Contains(ctx, commit, end); cutsRev && !isAbove || err != nil {
			return err == nil, err
		}
	}
	return false, nil
}

// checkDeepEnough refuses a rebase that a shallow clone cannot make. git would take a commit whose parents are cut
// off for one that adds every file, and cannot see whether j.Other has one of the remote's already.
func (r *Repository) checkDeepEnough(ctx context.Context, j vcs.Join, todo []vcs.Revision) error {
	ends, err := r.cutCommits()
	if len(ends) == 0 {
		return err
	}
	if slices.ContainsFunc(todo, func(commit vcs.Revision) bool { return slices.Contains(ends, commit) }) ||
		len(j.Only) == 0 && vcs.IsInDoubt(ctx, r, j.Other, todo[0]) {
		return r.tooShallow("rebase on " + j.Other.Short())
	}
	return nil
}

func (r *Repository) tooShallow(job string) error {
	return refusal.New("cannot "+job+" in a shallow clone, which ends before the two meet", "get the rest of its history: "+vcs.Unshallow(r.dir))
}

// isWhole reports whether the repository is neither shallow nor partial.
func (r *Repository) isWhole(ctx context.Context) bool {
	config, err := r.OwnSettings(ctx)
	return err == nil && r.isWholeWith(config)
}

// isWholeWith is isWhole for a caller that has read the settings.
func (r *Repository) isWholeWith(config gitconfig.Config) bool {
	isPartial := slices.ContainsFunc(config, func(entry gitconfig.Entry) bool {
		return entry.Key == "extensions.partialclone" || strings.HasSuffix(entry.Key, ".promisor")
	})
	return !isPartial && !r.IsShallow() && !files.Exists(r.shared("info/grafts"))
}
