package workspace

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// A Tree is the root or a component that is present.
type Tree struct {
	ID   ID
	Path string
	Repo vcs.Repository
	// Component is nil for the root, and while the meta files cannot be read.
	Component *Component
}

// RootTree returns the root, which is a repository.
func (w *Workspace) RootTree() Tree { return Tree{ID: w.ID, Path: w.RepoPath, Repo: w.Repo} }

// Trees lists the root and each component that is present, in path order. If the meta files cannot be read, as
// with a conflict in one, it goes by the inventory.
func (w *Workspace) Trees(ctx context.Context) ([]Tree, error) {
	var trees []Tree
	if w.Repo != nil {
		trees = append(trees, w.RootTree())
	}
	if survey, err := w.Load(ctx, Selection{IgnorePins: true}); err == nil {
		for _, c := range survey.Components {
			if c.Repo != nil {
				trees = append(trees, Tree{ID: c.ID, Path: c.Path, Repo: c.Repo, Component: c})
			}
		}
		return trees, nil
	}
	inventory, err := w.State.Inventory()
	site := w.Site()
	for _, place := range relpath.Sorted(inventory) {
		if item := inventory[place]; item.IsTree() && item.Owner != w.ID && item.Owner.Within(w.ID) {
			if repo, err := site.Open(place); err == nil {
				trees = append(trees, Tree{ID: item.Owner, Path: w.PathOf(place), Repo: repo})
			}
		}
	}
	return trees, cmp.Or(err, context.Cause(ctx))
}
