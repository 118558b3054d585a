package git

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A fetchedHead is a line of FETCH_HEAD.
type fetchedHead struct {
	id  vcs.Revision
	url string
	// branch is "" for a tag or any other ref.
	branch     string
	isForMerge bool
	isByID     bool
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
			head.url, head.isByID = url, what == "'"+fields[0]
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
		if isRemote[head.url] && (!head.isByID || r.mayHaveBeenFetched(ctx, head.id)) {
			heads = append(heads, head)
		}
	}
	return heads
}

// mayHaveBeenFetched reports whether there are reflogs, and none has the commit as made here or pulled. git lists an
// id as fetched without asking the remote if it has that commit, as when git submodule update returns to one on no branch.
func (r *Repository) mayHaveBeenFetched(ctx context.Context, commit vcs.Revision) bool {
	logs, err := r.allReflogs(ctx)
	isOtherSource := func(update refUpdate) bool {
		return update.to == commit && (makingMessage().MatchString(update.message) || strings.HasPrefix(update.message, "pull"))
	}
	for _, updates := range logs {
		if slices.ContainsFunc(updates, isOtherSource) {
			return false
		}
	}
	return len(logs["HEAD"]) > 0 && err == nil
}

// isOutdated reports whether a remote-tracking branch is to be believed in place of this line of FETCH_HEAD, as after
// a forced push. Only west fetches a branch without updating one.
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
