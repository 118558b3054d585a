package workspace

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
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

// StatusOfRoot looks at the root, which is a repository. Its state is always StateOK.
func (w *Workspace) StatusOfRoot(ctx context.Context) (*Status, error) {
	return w.statusOfTree(ctx, w.RootTree())
}

// StatusWithoutProject looks at the components' files and branches while the meta files cannot be read.
func (w *Workspace) StatusWithoutProject(ctx context.Context) (statuses []*Status, err error) {
	trees, err := w.Trees(ctx)
	for _, tree := range trees {
		if tree.ID != w.ID && err == nil {
			var status *Status
			status, err = w.statusOfTree(ctx, tree)
			statuses = append(statuses, status)
		}
	}
	return statuses, err
}

func (w *Workspace) statusOfTree(ctx context.Context, tree Tree) (*Status, error) {
	status := &Status{State: StateOK, Component: &Component{
		Config: &meta.Component{}, Project: &Project{ID: w.ID, Path: ".", Dir: w.Dir},
		ID: tree.ID, Name: tree.ID.Name(), Path: tree.Path, Dir: tree.Repo.Dir(), Repo: tree.Repo,
	}}
	return status, status.readTree(ctx)
}
