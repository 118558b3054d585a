package git

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Followed says what from.Branch stood for when the remote was last fetched: the name of a branch,
// the remote's default among them, or the full ref of a tag. It returns "" if nothing here tells.
func (r *Repository) Followed(ctx context.Context, from vcs.Source) (string, error) {
	remote, err := r.remoteAt(ctx, from.URL)
	if err != nil {
		return "", err
	}
	if from.Branch != "" {
		for _, meaning := range []struct{ ref, name string }{{branchRefs + from.Branch, from.Branch}, {tagRefs + from.Branch, tagRefs + from.Branch}} {
			if _, err := r.lookUp(ctx, remote, meaning.ref); !isUnknown(err) {
				return meaning.name, err
			}
		}
		if !from.BranchOptional {
			return "", nil
		}
	}
	return r.defaultBranch(ctx, remote)
}
