package engine

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/scmproj/git-scmproj/internal/parallel"
	"github.com/scmproj/git-scmproj/internal/state"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// Upkeep writes what follows from the inventory and can always be written again: markers, excludes,
// the guard on a linked worktree, and the merge driver. It changes nothing that is right already.
func (w *Workspace) Upkeep(ctx context.Context) error { return w.upkeep(ctx, nil, nil) }

// A fitting is what Upkeep gives one repository.
type fitting struct {
	place   string
	member  meta.Member
	exclude []string
	// holdsTrees is set when deleting the tree would delete components.
	holdsTrees bool
}

// upkeep also takes our marks off the trees that were in the inventory before, and are not now. Its
// failures are warnings: the change that it follows is done. What is known of untouched trees saves
// looking again.
func (w *Workspace) upkeep(ctx context.Context, before state.Inventory, untouched map[string]*node) error {
	inventory, err := w.State.Inventory()
	if err != nil {
		return err
	}
	fittings := w.fittings(inventory)
	for place, item := range before {
		if item.IsTree() && fittings[place] == nil && within(place, w.place) {
			fittings[place] = &fitting{place: place}
		}
	}
	ordered := slices.SortedFunc(maps.Values(fittings), func(a, b *fitting) int { return comparePaths(a.place, b.place) })
	for i, err := range parallel.Map(w.DiskJobs(), ordered, func(f *fitting) error { return w.fit(ctx, f, untouched[f.place]) }) {
		if err != nil {
			w.warn(fmt.Sprintf("%s: %v\nsee what is wrong: git scmproj doctor", w.pathOf(ordered[i].place), err))
		}
	}
	return nil
}

func (w *Workspace) fittings(inventory state.Inventory) map[string]*fitting {
	fittings := map[string]*fitting{w.place: {place: w.place}}
	if isProject(w.Dir) || w.ID != "" {
		fittings[w.place].exclude = []string{meta.LocalPath}
	}
	places := slices.DeleteFunc(slices.SortedFunc(maps.Keys(inventory), comparePaths), func(place string) bool {
		return !within(place, w.place) || place == w.place
	})
	projects := map[ID]string{"": ".", w.ID: w.place}
	for _, place := range places {
		item, outer := inventory[place], fittings[enclosing(fittings, place)]
		entry := below(place, outer.place)
		if !item.IsTree() {
			outer.exclude = append(outer.exclude, entry)
			continue
		}
		// To git, a component behind a link that the user made is that link, and not a directory.
		if info, err := os.Lstat(onDisk(w.Top, place)); err != nil || info.IsDir() {
			entry += "/"
		}
		outer.exclude, outer.holdsTrees = append(outer.exclude, entry), true
		projects[item.Owner] = place
		fittings[place] = &fitting{place: place, exclude: []string{meta.LocalPath}}
		if project, isKnown := projects[item.Owner.Parent()]; isKnown && within(place, project) {
			fittings[place].member = meta.Member{Project: relative(place, project), Name: item.Owner.Name()}
		}
	}
	return fittings
}

func (w *Workspace) fit(ctx context.Context, f *fitting, untouched *node) (err error) {
	var repo vcs.Repository
	var holdsProject bool
	if dir := onDisk(w.Top, f.place); untouched != nil {
		repo, holdsProject = untouched.tree.repo, untouched.project != nil
	} else if repo, err = w.openAt(dir); repo != nil {
		holdsProject = isProject(dir)
	} else {
		return err
	}
	if err := repo.Exclude(ctx, f.exclude); err != nil {
		return err
	}
	if err := repo.Guard(ctx, f.holdsTrees); err != nil {
		return err
	}
	if len(f.exclude) == 0 {
		err = repo.UseMergeDriver(ctx, "")
	} else if w.Driver != "" && holdsProject {
		err = repo.UseMergeDriver(ctx, w.Driver)
	}
	if f.place == w.place || err != nil {
		return err
	}
	return mark(ctx, repo, f)
}
