package git

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// repoBranch is the one branch that Android's repo has in its clone of the manifests, whichever it tracks.
const repoBranch = "default"

// IsOnRepoBranch reports whether this is repo's clone of the manifests, and branch the one that stands for the remote's.
func (r *Repository) IsOnRepoBranch(branch string) bool {
	return branch == repoBranch && strings.HasSuffix(filepath.ToSlash(r.dir), "/.repo/manifests")
}

// userBranches lists the local branches without west's bookmark, which is moved with no regard for its commits.
func (r *Repository) userBranches(ctx context.Context) (map[string]vcs.Revision, error) {
	local, err := r.ListRefs(ctx, branchRefs)
	if local[vcs.WestBookmark] != "" {
		if at, _ := r.Position(ctx); at.Branch != vcs.WestBookmark {
			delete(local, vcs.WestBookmark)
		}
	}
	return local, err
}

// Bookmark implements vcs.Superproject.
func (r *Repository) Bookmark(ctx context.Context) vcs.Revision {
	id, _ := r.ref(ctx, branchRefs+vcs.WestBookmark)
	return id
}

// SetBookmark implements vcs.Superproject.
func (r *Repository) SetBookmark(ctx context.Context, rev vcs.Revision) error {
	if at, err := r.Position(ctx); err != nil || at.Branch == vcs.WestBookmark || r.Bookmark(ctx) == rev {
		return err
	}
	if rev == "" {
		_, err := r.unhooked().run(ctx, "update-ref", "-d", branchRefs+vcs.WestBookmark)
		return err
	}
	if isHere, err := r.has(ctx, rev); !isHere {
		return err
	}
	return r.SetRefs(ctx, map[string]vcs.Revision{branchRefs + vcs.WestBookmark: rev})
}
