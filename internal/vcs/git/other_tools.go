package git

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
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

// A fetchedHead is a line of FETCH_HEAD.
type fetchedHead struct {
	id  vcs.Revision
	url string
	// branch is "" for a tag or any other ref.
	branch     string
	isForMerge bool
}

func parseFetchHead(text string) (heads []fetchedHead) {
	for _, line := range splitLines(text) {
		fields := strings.SplitN(line, "\t", 3)
		if len(fields) < 3 || !vcs.Revision(fields[0]).IsGit() {
			continue
		}
		head := fetchedHead{id: vcs.Revision(fields[0]), url: fields[2], isForMerge: fields[1] == ""}
		// The last field is as in "branch 'main' of URL", or only the URL.
		if what, url, isNamed := strings.Cut(fields[2], "' of "); isNamed {
			head.url = url
			if branch, isBranch := strings.CutPrefix(what, "branch '"); isBranch {
				head.branch = branch
			}
		}
		heads = append(heads, head)
	}
	return heads
}

// fetchedHeads lists what plain git last fetched from one of the remotes. west and git submodule leave no other trace of that.
func (r *Repository) fetchedHeads(ctx context.Context) (heads []fetchedHead) {
	data, _ := files.Read(r.own("FETCH_HEAD"))
	if len(data) == 0 {
		return nil
	}
	urls, _ := r.RemoteURLs(ctx)
	config, _ := r.config(ctx)
	isRemote := map[string]bool{}
	for _, head := range parseFetchHead(string(data)) {
		if _, isKnown := isRemote[head.url]; !isKnown {
			isRemote[head.url] = slices.ContainsFunc(urls, func(url string) bool {
				return repourl.Same(url, head.url) || repourl.Same(config.RewriteURL(url), head.url)
			})
		}
		if isRemote[head.url] {
			heads = append(heads, head)
		}
	}
	return heads
}

// isOutdated reports whether the remote-tracking branches know better than the line, as after a forced push. Only
// west fetches branches without them.
func (r *Repository) isOutdated(ctx context.Context, head fetchedHead) bool {
	if head.branch == "" || r.Bookmark(ctx) == "" {
		return head.branch != ""
	}
	origin, _ := r.origin(ctx)
	tracked, _ := r.ref(ctx, origin.branches()+head.branch)
	return tracked != ""
}

// LastSeen implements vcs.Superproject.
func (r *Repository) LastSeen(ctx context.Context, from vcs.Source) vcs.Revision {
	if tip, err := r.Tip(ctx, from); err == nil {
		return tip
	}
	for _, head := range r.fetchedHeads(ctx) {
		if head.branch != "" && head.branch == strings.TrimPrefix(from.Branch, branchRefs) {
			return head.id
		}
	}
	return ""
}

// FollowedTag returns the commit of the tag that from follows, or "" if that is a branch or is not here. As a rule, no process.
func (r *Repository) FollowedTag(ctx context.Context, from vcs.Source) vcs.Revision {
	if from.Branch == "" || strings.HasPrefix(from.Branch, branchRefs) {
		return ""
	}
	id, _ := r.ref(ctx, tagRefs+strings.TrimPrefix(from.Branch, tagRefs))
	if id == "" {
		return ""
	}
	if branch, _, _ := r.followedBranch(ctx, from); branch != "" {
		return ""
	}
	commit, _ := r.peel(ctx, id)
	return commit
}
