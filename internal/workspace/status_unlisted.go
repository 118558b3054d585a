package workspace

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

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

// dropped looks at the trees that no project lists any more, and that are still in the workspace.
func (s *Survey) dropped(ctx context.Context) ([]*Status, error) {
	w := s.Workspace
	listed, held := map[ID]*Component{}, map[string]bool{}
	for _, c := range s.Components {
		listed[c.ID], held[c.Path] = c, c.Repo != nil
	}
	var statuses []*Status
	for _, place := range relpath.Sorted(s.inventory) {
		id, path := s.inventory[place].Owner, w.PathOf(place)
		if !s.inventory[place].IsTree() || !id.Within(w.ID) || id == w.ID || held[path] || mayBeListed(listed, id) {
			continue
		}
		repo, err := w.OpenRepo(relpath.OnDisk(w.Dir, path))
		if err != nil {
			return nil, err
		}
		if repo != nil {
			baseline, err := state.ReadBaseline(repo.ControlDir())
			if err != nil {
				return nil, err
			}
			c := &Component{
				Config: &meta.Component{}, Project: s.Root, ID: id, Name: id.Name(), Path: path, Dir: repo.Dir(),
				Source: vcs.Source{URL: baseline.URL}, Repo: repo,
			}
			if outer := listed[id.Parent()]; outer != nil && outer.Sub != nil {
				c.Project = outer.Sub
			}
			statuses = append(statuses, &Status{Component: c, State: StateDropped})
		}
	}
	return statuses, s.inspectAll(ctx, statuses)
}

// mayBeListed is true of a missing component, whose tree may only have to change its path, and of all
// below it.
func mayBeListed(listed map[ID]*Component, id ID) bool {
	for ; id != ""; id = id.Parent() {
		if c := listed[id]; c != nil {
			return c.Repo == nil
		}
	}
	return false
}
