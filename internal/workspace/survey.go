package workspace

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// A Survey is a workspace as the files on disk describe it.
type Survey struct {
	Workspace *Workspace
	Root      *Project
	// Components holds those of the root and of every subproject that is present, in path order.
	Components []*Component

	inventory state.Inventory
	// placesOf returns where the inventory has each component's tree, links and copies.
	placesOf func() map[ID][]string
	// byFoldedName is for Find, which fills it in.
	byFoldedName map[string][]*Component
	indexing     sync.Once
}

// Load reads the meta files on disk, and opens the repository of each component that is present. It
// starts no process and takes no lock.
func (w *Workspace) Load(ctx context.Context, selection Selection) (*Survey, error) {
	return w.LoadWith(ctx, selection, nil)
}

// LoadWith is Load with files, by their path, in place of those on disk.
func (w *Workspace) LoadWith(ctx context.Context, selection Selection, proposed map[string][]byte) (*Survey, error) {
	inventory, err := w.State.Inventory()
	if err != nil {
		return nil, err
	}
	s := &Survey{Workspace: w, inventory: inventory, placesOf: sync.OnceValue(inventory.ByOwner)}
	r := w.NewReader(selection, proposed)
	defer r.FlushWarnings()
	if s.Root, err = r.ReadOnDisk(ctx, nil, w.Dir, w.Repo); err != nil {
		return nil, err
	}
	if s.Root == nil {
		return nil, ErrNoProject
	}
	for level := s.Root.Components; len(level) > 0; {
		s.Components = append(s.Components, level...)
		if err := parallel.Each(w.DiskJobs(), level, func(c *Component) error { return s.open(ctx, r, c) }); err != nil || ctx.Err() != nil {
			return nil, cmp.Or(context.Cause(ctx), err)
		}
		var next []*Component
		for _, c := range level {
			if c.Sub != nil {
				next = append(next, c.Sub.Components...)
			}
		}
		level = next
	}
	slices.SortStableFunc(s.Components, func(a, b *Component) int { return relpath.Compare(a.Path, b.Path) })
	return s, s.hideLinked(ctx)
}

func (s *Survey) open(ctx context.Context, r *Reader, c *Component) (err error) {
	if ctx.Err() != nil {
		// LoadWith ends with that error.
		return nil
	}
	item := s.inventory[r.Place(c.Path)]
	if !item.IsTree() && r.IsInSmuggled(ctx, r.Place(c.Path)) {
		return nil
	}
	if c.Repo, err = r.OpenUnlessSmuggled(ctx, c.Dir); c.Repo == nil {
		return err
	}
	// After a plain git pull, the path may still hold the component that had it before.
	if item.IsTree() && item.Owner != c.ID && c.Project.Kind != Submodules {
		baseline, err := state.ReadBaseline(c.Repo.ControlDir())
		if err != nil || baseline.URL != "" && !repourl.Same(baseline.URL, c.Source.URL) {
			c.Repo = nil
			return err
		}
	}
	c.Sub, err = r.ReadOnDisk(ctx, c, c.Dir, c.Repo)
	if err == nil && c.Sub != nil && c.Skipped {
		for _, inner := range c.Sub.Components {
			inner.Skipped = true
		}
	}
	return err
}

// hideLinked treats as missing what lies behind a symbolic link that a repository brought, so that
// no command is led out of the workspace.
func (s *Survey) hideLinked(ctx context.Context) error {
	views := map[string]*View{".": s.Workspace.RootView()}
	for _, c := range s.Components {
		if c.Repo == nil {
			continue
		}
		outer := relpath.Enclosing(views, c.Path)
		link, err := views[outer].BroughtLink(ctx, relpath.Below(c.Path, outer))
		if err != nil {
			return err
		}
		if link != "" {
			c.Repo, c.Sub = nil, nil
			continue
		}
		views[c.Path] = s.Workspace.View(c.Dir, c.Repo)
	}
	return nil
}

// ByID returns the components by their id. A nil Survey has none.
func (s *Survey) ByID() map[ID]*Component {
	if s == nil {
		return nil
	}
	byID := make(map[ID]*Component, len(s.Components))
	for _, c := range s.Components {
		byID[c.ID] = c
	}
	return byID
}

// At returns the components at a path from the root. Only subprojects can list several there.
func (s *Survey) At(path string) []*Component { return componentsAt(s.Components, path) }

// componentsAt searches components that are in path order.
func componentsAt(components []*Component, path string) []*Component {
	start, _ := slices.BinarySearchFunc(components, path, func(c *Component, path string) int { return relpath.Compare(c.Path, path) })
	end := start
	for end < len(components) && components[end].Path == path {
		end++
	}
	return components[start:end:end]
}

// Projects returns the root and the subprojects that are present, outer ones first.
func (s *Survey) Projects() []*Project {
	projects := []*Project{s.Root}
	for _, c := range s.Components {
		if c.Sub != nil {
			projects = append(projects, c.Sub)
		}
	}
	return projects
}
