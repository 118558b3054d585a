package wire

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// Where we keep the branches and records that came or went as files. No remote is known to have them,
// so their commits do not count as published. The name of a branch's ref includes its tip, since two
// people may choose one name.
const (
	bundledBranchRefs = "refs/scmproj/letters/branches/"
	bundledRecordRefs = "refs/scmproj/letters/records/"
)

// A BundleBranch is a branch that came or went as a file.
type BundleBranch struct {
	Branch string
	Tip    vcs.Revision
}

func (b BundleBranch) ref() string { return bundledBranchRefs + string(b.Tip) + "/" + b.Branch }

// Bundled returns the branches and the records that KeepBundled stored. It starts no process.
func Bundled(ctx context.Context, repo *git.Repository) (branches []BundleBranch, records map[string]vcs.Revision, err error) {
	refs, err := repo.ListRefs(ctx, bundledBranchRefs)
	if err != nil {
		return nil, nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(refs)) {
		_, branch, _ := strings.Cut(name, "/")
		branches = append(branches, BundleBranch{Branch: branch, Tip: refs[name]})
	}
	records, err = repo.ListRefs(ctx, bundledRecordRefs)
	return branches, records, err
}

// KeepBundled gives lasting names to a set whose objects are here.
func KeepBundled(ctx context.Context, repo *git.Repository, set RefSet) error {
	refs := map[string]vcs.Revision{}
	for branch, tip := range set.Branches {
		refs[BundleBranch{Branch: branch, Tip: tip}.ref()] = tip
	}
	for _, id := range set.Records {
		refs[bundledRecordRefs+string(id)] = id
	}
	return repo.SetRefs(ctx, refs)
}

// DropBundled takes back what KeepBundled did for a branch.
func DropBundled(ctx context.Context, repo *git.Repository, branch BundleBranch) error {
	return repo.DeleteRef(ctx, branch.ref())
}
