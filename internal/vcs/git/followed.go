package git

import (
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Followed says what from.Branch stood for when the remote was last fetched: the name of a branch,
// the remote's default among them, or the full ref of a tag. It returns "" if nothing here tells.
func (r *Repository) Followed(ctx context.Context, from vcs.Source) (string, error) {
	remote, err := r.remoteAt(ctx, from.URL)
	if err != nil {
		return "", err
	}
	if !followsDefault(from) {
		for _, ref := range meanings(from.Branch) {
			if _, err := r.lookUp(ctx, remote, ref); !isUnknown(err) {
				return strings.TrimPrefix(ref, branchRefs), err
			}
		}
		if !from.BranchOptional {
			return "", nil
		}
	}
	return r.defaultBranch(ctx, remote)
}
