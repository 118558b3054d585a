package git

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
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

// MayLieBehind implements vcs.History.
func (r *Repository) MayLieBehind(ctx context.Context, rev, commit vcs.Revision) (bool, error) {
	ends, err := r.shallowEnds()
	if len(ends) == 0 {
		return false, err
	}
	if own, err := r.Unpublished(ctx, commit); own > 0 || err != nil {
		return false, err
	}
	objects := r.objects()
	defer objects.Close()
	// git lists a first commit too, if it happens to lie at the depth that was asked for.
	for _, end := range slices.DeleteFunc(ends, func(end vcs.Revision) bool {
		stored, err := objects.Commit(end)
		return err == nil && len(stored.Parents) == 0
	}) {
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
