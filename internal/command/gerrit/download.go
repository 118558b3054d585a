package gerrit

import (
	"cmp"
	"context"
	"fmt"
	"strconv"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// A source is a repository, and the URLs that may have its changes. What it downloads gets no ref, and so does not
// count as published: the user can amend it, and it is never dropped as if a branch had it.
type source struct {
	repo *git.Repository
	// urls starts with Gerrit's, as the one that it comes from may be a mirror that lags or has no changes.
	urls []string
}

// download gets a patch set. word names the repository in advice.
func (s source) download(ctx context.Context, change Change, word string) (vcs.Revision, error) {
	var newest int
	var failure error
	for _, url := range s.urls {
		remote, refs, err := s.list(ctx, url, change.refs())
		// Someone with no account on Gerrit may still get it from the mirror.
		failure = cmp.Or(failure, err)
		patchSets := refs.Below(change.refs())
		for name := range patchSets {
			newest = max(newest, readNumber(name))
		}
		wanted := strconv.Itoa(cmp.Or(change.PatchSet, newest))
		if id := patchSets[wanted]; id != "" {
			return id, remote.Fetch(ctx, change.refs()+wanted)
		}
	}
	if failure != nil {
		return "", failure
	}
	if newest == 0 {
		return "", refusal.New(fmt.Sprintf("%s has no change %d", s.urls[0], change.Number),
			"its page in Gerrit names the repository; to see the components: git scmproj list")
	}
	return "", refusal.New(fmt.Sprintf("change %d has no patch set %d", change.Number, change.PatchSet),
		fmt.Sprintf("take the newest: git scmproj pr checkout %s %d/%d", word, change.Number, newest))
}

// downloadCommit gets the patch set that is this commit, and reports whether there is one.
func (s source) downloadCommit(ctx context.Context, id vcs.Revision) bool {
	for _, url := range s.urls {
		// A large server has millions of changes to list, so the id is tried first.
		if remote, err := s.repo.Endpoint(ctx, url); err == nil && remote.Fetch(ctx, string(id)) == nil {
			return true
		}
		remote, refs, _ := s.list(ctx, url, changeRefs)
		for name, commit := range refs.IDs {
			if commit == id {
				return remote.Fetch(ctx, name) == nil
			}
		}
	}
	return false
}

func (s source) list(ctx context.Context, url, prefix string) (remote git.Endpoint, refs git.RemoteRefs, err error) {
	if remote, err = s.repo.Endpoint(ctx, url); err == nil {
		refs, err = remote.List(ctx, prefix)
	}
	return remote, refs, err
}
