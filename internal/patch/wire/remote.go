package wire

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// maxRefspecs keeps a command line short enough for every system.
const maxRefspecs = 50

// recordCopies is where we keep a remote's records: apart from the copies of its other refs, which are all commits.
func recordCopies(remote git.Endpoint) string { return git.RecordCopyRefs + remote.Key() + "/" }

// A Listing is what a remote has.
type Listing struct {
	RefSet
	// Default is the branch that its HEAD names.
	Default string
	// Tags need not be here, nor be commits.
	Tags []vcs.Revision
}

// List asks the remote at url what it has.
func List(ctx context.Context, repo *git.Repository, url string) (Listing, error) {
	remote, err := repo.Endpoint(ctx, url)
	if err != nil {
		return Listing{}, err
	}
	offered, err := remote.List(ctx, "HEAD", branchRefs, tagRefs, recordRefs)
	return Listing{RefSet: refSetOf(offered), Default: offered.DefaultBranch, Tags: slices.Sorted(maps.Values(offered.Below(tagRefs)))}, err
}

// LastListing returns our copies of what the remote at url had. It starts no process.
func LastListing(ctx context.Context, repo *git.Repository, url string) (listing Listing, err error) {
	remote, err := repo.Endpoint(ctx, url)
	if err != nil {
		return listing, err
	}
	if listing.RefSet, err = copiesOf(ctx, repo, remote); err != nil {
		return listing, err
	}
	listing.Tags = remote.LastTags()
	listing.Default, err = remote.LastDefaultBranch(ctx)
	return listing, err
}

func copiesOf(ctx context.Context, repo *git.Repository, remote git.Endpoint) (copies RefSet, err error) {
	if copies.Branches, err = repo.ListRefs(ctx, remote.BranchCopies()); err != nil {
		return copies, err
	}
	copies.Records, err = repo.ListRefs(ctx, recordCopies(remote))
	return copies, err
}

// Download brings our copies of what is wanted up to date. It starts no process if they are.
func Download(ctx context.Context, repo *git.Repository, url string, wanted RefSet) error {
	remote, err := repo.Endpoint(ctx, url)
	if err != nil {
		return err
	}
	have, err := copiesOf(ctx, repo, remote)
	if err != nil {
		return err
	}
	branches := outdated(have.Branches, wanted.Branches)
	if len(branches) > maxRefspecs {
		branches = []string{"*"}
	}
	var refspecs []string
	for _, name := range branches {
		refspecs = append(refspecs, "+"+branchRefs+name+":"+remote.BranchCopies()+name)
	}
	if len(outdated(have.Records, wanted.Records)) > 0 {
		refspecs = append(refspecs, "+"+recordRefs+"*:"+recordCopies(remote)+"*")
	}
	if len(refspecs) == 0 {
		return nil
	}
	return remote.Fetch(ctx, refspecs...)
}

func outdated(have, wanted map[string]vcs.Revision) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(wanted)), func(name string) bool { return have[name] == wanted[name] })
}

// Upload pushes the set, all or none. It only ever adds to a branch.
func Upload(ctx context.Context, repo *git.Repository, url string, set RefSet) error {
	remote, err := repo.Endpoint(ctx, url)
	if err != nil {
		return err
	}
	if err := remote.Push(ctx, set.fullNames()); err != nil {
		return err
	}
	// The push has happened, and must not be reported as failed. The next download mends the copies.
	_ = repo.SetRefs(context.WithoutCancel(ctx), set.below(remote.BranchCopies(), recordCopies(remote)))
	return nil
}
