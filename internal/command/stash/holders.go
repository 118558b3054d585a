package stash

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/stashes"
	"github.com/scmproj/git-scmproj/meta"
)

// holders returns the search for the first of the trees that holds a part, which gives its index or -1.
func holders(ctx context.Context, trees []workspace.Tree) func(stashes.Part) int {
	byID, byPath := map[workspace.ID][]int{}, map[string][]int{}
	for i, tree := range trees {
		byID[tree.ID], byPath[tree.Path] = append(byID[tree.ID], i), append(byPath[tree.Path], i)
	}
	return func(part stashes.Part) int {
		for _, i := range slices.Sorted(slices.Values(slices.Concat(byID[part.ID], byPath[part.Place]))) {
			if holds(ctx, trees[i], part) {
				return i
			}
		}
		return -1
	}
}

// holds reports whether a tree is that of a part. One that was renamed is known by its path.
func holds(ctx context.Context, tree workspace.Tree, part stashes.Part) bool {
	switch {
	case tree.ID != part.ID && tree.Path != part.Place:
		return false
	case part.Git == nil:
		return part.Bazaar != nil && files.Exists(relpath.OnDisk(tree.Repo.Dir(), part.Bazaar.Saved.Name))
	}
	isHere, _ := vcs.Has(ctx, tree.Repo, part.Git.Commit)
	return isHere && tree.Repo.Kind() == meta.Git
}
