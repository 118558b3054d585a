package git

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// An Endpoint is a remote of one repository, for a caller that exchanges refs of its own with it.
type Endpoint struct {
	repo   *Repository
	remote remote
}

// Endpoint returns the remote at url; "" is the origin. No process.
func (r *Repository) Endpoint(ctx context.Context, url string) (Endpoint, error) {
	remote, err := r.remoteAt(ctx, url)
	return Endpoint{repo: r, remote: remote}, err
}

// Key tells this remote from others, as one part of a ref's name.
func (e Endpoint) Key() string { return e.remote.key() }

// BranchCopies is the prefix of our copies of the remote's branches.
func (e Endpoint) BranchCopies() string { return e.remote.branches() }

// LastTags lists what the tags that were fetched from it point at. Only the origin has any. No process.
func (e Endpoint) LastTags() []vcs.Revision {
	if !e.remote.isOrigin {
		return nil
	}
	return e.repo.fetchedTags().ids()
}

// LastDefaultBranch returns the branch that its HEAD named when we last asked, or "". No process.
func (e Endpoint) LastDefaultBranch(ctx context.Context) (string, error) {
	return e.repo.defaultBranch(ctx, e.remote)
}

// List asks what it has now. Each of wanted is "HEAD", or a prefix that ends in a slash.
func (e Endpoint) List(ctx context.Context, wanted ...string) (RemoteRefs, error) {
	return e.repo.listRemote(ctx, e.remote, wanted...)
}

// Fetch writes the refs that the refspecs name, and new tags of the origin.
func (e Endpoint) Fetch(ctx context.Context, refspecs ...string) error {
	return fetcher{repo: e.repo, remote: e.remote}.run(ctx, "", refspecs...)
}

// Push points the remote's refs, by their full names, at these ids: all or none, never by force, and
// nothing else whatever the user's settings are. If it is turned down, the error is a *vcs.RejectedError.
func (e Endpoint) Push(ctx context.Context, refs map[string]vcs.Revision) error {
	var refspecs []string
	for _, name := range slices.Sorted(maps.Keys(refs)) {
		refspecs = append(refspecs, string(refs[name])+":"+name)
	}
	_, err := e.repo.push(ctx, e.remote, refspecs, noFollowTags, noSubmodules)
	return err
}
