package git

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

const (
	// eventRefs is where a remote keeps records. Our copies lie below recordRefs, apart from
	// privateRefs, which holds only commits.
	eventRefs  = "refs/scmproj/events/"
	recordRefs = "refs/scmproj/records/"
	// mostRefspecs keeps a command line short enough for every system.
	mostRefspecs = 50
)

// A RefSet is branches and records, each by its short name.
type RefSet struct {
	Branches, Records map[string]vcs.Revision
}

// refs returns the set by the full names that a remote gives it.
func (p RefSet) refs() map[string]vcs.Revision {
	refs := map[string]vcs.Revision{}
	for name, id := range p.Branches {
		refs[branchRefs+name] = id
	}
	for name, id := range p.Records {
		refs[eventRefs+name] = id
	}
	return refs
}

// A Listing is what a remote has.
type Listing struct {
	RefSet
	// Default is the branch that its HEAD names.
	Default string
	// Tags need not be here, nor be commits.
	Tags []vcs.Revision
}

func listingOf(refs RemoteRefs) Listing {
	return Listing{
		RefSet:  RefSet{Branches: refs.Below(branchRefs), Records: refs.Below(eventRefs)},
		Default: refs.DefaultBranch, Tags: slices.Sorted(maps.Values(refs.Below(tagRefs))),
	}
}

func (m remote) records() string { return recordRefs + strings.TrimPrefix(m.private(), privateRefs) }

// ListRemote asks the remote at url what it has.
func (r *Repository) ListRemote(ctx context.Context, url string) (Listing, error) {
	remote, err := r.remoteAt(ctx, url)
	if err != nil {
		return Listing{}, err
	}
	refs, err := r.listRemote(ctx, remote, "HEAD", branchRefs, tagRefs, eventRefs)
	return listingOf(refs), err
}

// LastListing returns our copies of what the remote at url had. No process.
func (r *Repository) LastListing(ctx context.Context, url string) (listing Listing, err error) {
	remote, err := r.remoteAt(ctx, url)
	if err != nil {
		return listing, err
	}
	if listing.Branches, err = r.refs(ctx, remote.branches()); err != nil {
		return listing, err
	}
	if listing.Records, err = r.refs(ctx, remote.records()); err != nil {
		return listing, err
	}
	if remote.isOrigin {
		listing.Tags = r.fetchedTags()
	}
	listing.Default, err = r.defaultBranch(ctx, remote)
	return listing, err
}

// Download brings our copies of what is wanted up to date. No process if they are.
func (r *Repository) Download(ctx context.Context, url string, wanted RefSet) error {
	remote, err := r.remoteAt(ctx, url)
	if err != nil {
		return err
	}
	have, err := r.LastListing(ctx, url)
	if err != nil {
		return err
	}
	var refspecs []string
	for _, name := range outdated(have.Branches, wanted.Branches) {
		refspecs = append(refspecs, remote.refspec(branchRefs+name))
	}
	if len(refspecs) > mostRefspecs {
		refspecs = []string{remote.refspec(branchRefs + "*")}
	}
	if len(outdated(have.Records, wanted.Records)) > 0 {
		refspecs = append(refspecs, "+"+eventRefs+"*:"+remote.records()+"*")
	}
	if len(refspecs) == 0 {
		return nil
	}
	return fetcher{repo: r, remote: remote}.run(ctx, "", refspecs...)
}

func outdated(have, wanted map[string]vcs.Revision) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(wanted)), func(name string) bool { return have[name] == wanted[name] })
}

// Upload pushes the set, all or none, and nothing else whatever the user's settings for git push
// are. It only ever adds to a branch.
func (r *Repository) Upload(ctx context.Context, url string, set RefSet) error {
	remote, err := r.remoteAt(ctx, url)
	if err != nil {
		return err
	}
	var refspecs []string
	refs := set.refs()
	for _, name := range slices.Sorted(maps.Keys(refs)) {
		refspecs = append(refspecs, string(refs[name])+":"+name)
	}
	if _, err := r.push(ctx, remote, refspecs, noFollowTags, "--recurse-submodules=no"); err != nil {
		return err
	}
	copies := map[string]vcs.Revision{}
	for name, id := range set.Branches {
		copies[remote.branches()+name] = id
	}
	for name, id := range set.Records {
		copies[remote.records()+name] = id
	}
	// The push has happened, and must not be reported as failed. The next download mends the copies.
	_ = r.setRefs(context.WithoutCancel(ctx), copies)
	return nil
}
