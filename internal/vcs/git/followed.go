package git

import (
	"cmp"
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

// IsBranchAndTag reports whether url was last seen to have both of that name. Tools differ in which they take.
func (r *Repository) IsBranchAndTag(ctx context.Context, url, name string) bool {
	remote, err := r.remoteAt(ctx, url)
	_, branchErr := r.lookUp(ctx, remote, branchRefs+name)
	_, tagErr := r.lookUp(ctx, remote, tagRefs+name)
	return cmp.Or(err, branchErr, tagErr) == nil
}
