package git

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Letters are the branches and records that came or went as files. No remote is known to have them,
// so their commits do not count as published. A branch's ref holds its tip, since two people may
// choose one name.
const (
	letterBranchRefs = "refs/scmproj/letters/branches/"
	letterRecordRefs = "refs/scmproj/letters/records/"
)

// A BundleBranch is a branch that came or went as a file.
type BundleBranch struct {
	Branch string
	Tip    vcs.Revision
}

func (l BundleBranch) ref() string { return letterBranchRefs + string(l.Tip) + "/" + l.Branch }

// Bundled returns the branches and the records that KeepBundled stored. No process.
func (r *Repository) Bundled(ctx context.Context) (branches []BundleBranch, records map[string]vcs.Revision, err error) {
	refs, err := r.refs(ctx, letterBranchRefs)
	if err != nil {
		return nil, nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(refs)) {
		_, branch, _ := strings.Cut(name, "/")
		branches = append(branches, BundleBranch{Branch: branch, Tip: refs[name]})
	}
	records, err = r.refs(ctx, letterRecordRefs)
	return branches, records, err
}

// KeepBundled gives lasting names to a set whose objects are here.
func (r *Repository) KeepBundled(ctx context.Context, set RefSet) error {
	refs := map[string]vcs.Revision{}
	for branch, tip := range set.Branches {
		refs[BundleBranch{Branch: branch, Tip: tip}.ref()] = tip
	}
	for _, id := range set.Records {
		refs[letterRecordRefs+string(id)] = id
	}
	return r.setRefs(ctx, refs)
}

// DropBundled takes back what KeepBundled did for a branch.
func (r *Repository) DropBundled(ctx context.Context, letter BundleBranch) error {
	_, err := r.run(ctx, "update-ref", "--no-deref", "-d", letter.ref())
	return err
}
