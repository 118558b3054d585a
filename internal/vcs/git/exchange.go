package git

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitref"
)

const (
	// eventRefs is where a remote keeps records. Our copies lie below recordRefs, apart from
	// privateRefs, which holds only commits.
	eventRefs  = "refs/scmproj/events/"
	recordRefs = "refs/scmproj/records/"
	// mostRefspecs keeps a command line short enough for every system.
	mostRefspecs = 50
)

// A Parcel is branches and records, each by its short name.
type Parcel struct {
	Branches, Records map[string]vcs.Revision
}

// refs returns the parcel by the full names that a remote gives it.
func (p Parcel) refs() map[string]vcs.Revision {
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
	Parcel
	// Default is the branch that its HEAD names.
	Default string
	// Tags need not be here, nor be commits.
	Tags []vcs.Revision
}

// parseListing reads lines of an id and a full name, as ls-remote and bundles have them.
func parseListing(lines []string) Listing {
	listing := Listing{Parcel: Parcel{Branches: map[string]vcs.Revision{}, Records: map[string]vcs.Revision{}}}
	for _, line := range lines {
		fields := strings.Fields(line)
		if len(fields) == 3 && fields[0] == "ref:" && fields[2] == "HEAD" {
			listing.Default = strings.TrimPrefix(fields[1], branchRefs)
		}
		if len(fields) != 2 || !vcs.Revision(fields[0]).IsGit() {
			continue
		}
		id, name := vcs.Revision(fields[0]), fields[1]
		switch {
		case strings.HasPrefix(name, tagRefs):
			listing.Tags = append(listing.Tags, id)
		case !gitref.ValidName(name):
		case strings.HasPrefix(name, branchRefs):
			listing.Branches[name[len(branchRefs):]] = id
		case strings.HasPrefix(name, eventRefs):
			listing.Records[name[len(eventRefs):]] = id
		}
	}
	return listing
}

func (m remote) records() string { return recordRefs + strings.TrimPrefix(m.private(), privateRefs) }

// ListRemote asks the remote at url what it has.
func (r *Repository) ListRemote(ctx context.Context, url string) (Listing, error) {
	remote, err := r.remoteAt(ctx, url)
	if err != nil {
		return Listing{}, err
	}
	args := []string{"ls-remote", "--symref", "--", remote.address, "HEAD", branchRefs + "*", tagRefs + "*", eventRefs + "*"}
	out, err := r.transfer(ctx, transfer{url: remote.url, call: call{args: args}})
	return parseListing(splitLines(string(out.Stdout))), err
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
func (r *Repository) Download(ctx context.Context, url string, wanted Parcel) error {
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

// A RejectedError reports an upload that the remote answered, and turned down.
type RejectedError struct {
	URL, Reason string
	// Overtaken is set when a branch had moved on since we looked.
	Overtaken bool
}

func (e *RejectedError) Error() string { return e.URL + " did not accept the push: " + e.Reason }

// Upload pushes the parcel, all or none, and nothing else whatever the user's settings for git push
// are. It only ever adds to a branch.
func (r *Repository) Upload(ctx context.Context, url string, parcel Parcel) error {
	remote, err := r.remoteAt(ctx, url)
	if err != nil {
		return err
	}
	args := []string{"push", "--progress", "--porcelain", "--atomic", "--no-follow-tags", "--recurse-submodules=no", "--", remote.address}
	refs := parcel.refs()
	for _, name := range slices.Sorted(maps.Keys(refs)) {
		args = append(args, string(refs[name])+":"+name)
	}
	out, err := r.transfer(ctx, transfer{url: remote.url, call: call{args: args}, mayBeSilent: true})
	if rejected := rejection(string(out.Stdout), string(out.Stderr)); rejected != nil {
		rejected.URL = repourl.Mask(remote.url)
		return rejected
	}
	if err != nil {
		return err
	}
	copies := map[string]vcs.Revision{}
	for name, id := range parcel.Branches {
		copies[remote.branches()+name] = id
	}
	for name, id := range parcel.Records {
		copies[remote.records()+name] = id
	}
	// The push has happened, and must not be reported as failed. The next download mends the copies.
	_ = r.setRefs(context.WithoutCancel(ctx), copies)
	return nil
}

// rejection reads why git push --porcelain was turned down, or returns nil if no ref was.
func rejection(report, messages string) *RejectedError {
	var reasons []string
	rejected := &RejectedError{}
	for _, line := range splitLines(report) {
		if fields := strings.Split(line, "\t"); len(fields) == 3 && fields[0] == "!" {
			_, reason, _ := strings.Cut(strings.TrimSuffix(fields[2], ")"), "(")
			rejected.Overtaken = rejected.Overtaken || reason == "fetch first" || reason == "non-fast-forward"
			reasons = append(reasons, reason)
		}
	}
	if len(reasons) == 0 {
		return nil
	}
	// The refs that only fell with the others explain nothing.
	rejected.Reason = reasons[max(0, slices.IndexFunc(reasons, func(reason string) bool { return !strings.HasPrefix(reason, "atomic") }))]
	for _, line := range splitLines(messages) {
		if said, ok := strings.CutPrefix(line, "remote: "); ok && strings.TrimSpace(said) != "" {
			rejected.Reason += "\n" + strings.TrimSpace(said)
		}
	}
	return rejected
}
