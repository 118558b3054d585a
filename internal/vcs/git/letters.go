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

// A Letter is a branch that came or went as a file.
type Letter struct {
	Branch string
	Tip    vcs.Revision
}

func (l Letter) ref() string { return letterBranchRefs + string(l.Tip) + "/" + l.Branch }

// Letters returns the branches and the records that KeepLetters stored. No process.
func (r *Repository) Letters(ctx context.Context) (branches []Letter, records map[string]vcs.Revision, err error) {
	refs, err := r.refs(ctx, letterBranchRefs)
	if err != nil {
		return nil, nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(refs)) {
		_, branch, _ := strings.Cut(name, "/")
		branches = append(branches, Letter{Branch: branch, Tip: refs[name]})
	}
	records, err = r.refs(ctx, letterRecordRefs)
	return branches, records, err
}

// KeepLetters gives lasting names to a parcel whose objects are here.
func (r *Repository) KeepLetters(ctx context.Context, parcel Parcel) error {
	refs := map[string]vcs.Revision{}
	for branch, tip := range parcel.Branches {
		refs[Letter{Branch: branch, Tip: tip}.ref()] = tip
	}
	for _, id := range parcel.Records {
		refs[letterRecordRefs+string(id)] = id
	}
	return r.setRefs(ctx, refs)
}

// DropLetter takes back what KeepLetters did for a branch.
func (r *Repository) DropLetter(ctx context.Context, letter Letter) error {
	_, err := r.run(ctx, "update-ref", "--no-deref", "-d", letter.ref())
	return err
}
