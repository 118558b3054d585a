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

// RefreshSetup writes what follows from the inventory and can always be written again: markers, excludes,
// the guard on a linked worktree, and the merge driver. It changes nothing that is right already.
func (w *Workspace) RefreshSetup(ctx context.Context) error { return w.refreshSetup(ctx, nil, nil) }

// A repoSetup is what RefreshSetup gives one repository.
type repoSetup struct {
	place   string
	member  meta.Member
	exclude []string
	// holdsTrees is set when deleting the tree would delete components.
	holdsTrees bool
}

// refreshSetup also takes our marks off the trees that were in the inventory before, and are not now. Its
// failures are warnings: the change that it follows is done. What is known of untouched trees saves
// looking again.
func (w *Workspace) refreshSetup(ctx context.Context, before state.Inventory, untouched map[string]*node) error {
	inventory, err := w.State.Inventory()
	if err != nil {
		return err
	}
	setups := w.repoSetups(inventory)
	for place, item := range before {
		if item.IsTree() && setups[place] == nil && within(place, w.place) {
			setups[place] = &repoSetup{place: place}
		}
	}
	ordered := slices.SortedFunc(maps.Values(setups), func(a, b *repoSetup) int { return comparePaths(a.place, b.place) })
	for i, err := range parallel.Map(w.DiskJobs(), ordered, func(setup *repoSetup) error { return w.setUpRepo(ctx, setup, untouched[setup.place]) }) {
		if err != nil {
			w.warn(fmt.Sprintf("%s: %v\nsee what is wrong: git scmproj doctor", w.pathOf(ordered[i].place), err))
		}
	}
	return nil
}

func (w *Workspace) repoSetups(inventory state.Inventory) map[string]*repoSetup {
	setups := map[string]*repoSetup{w.place: {place: w.place}}
	if isProject(w.Dir) || w.ID != "" {
		setups[w.place].exclude = []string{meta.LocalPath}
	}
	places := slices.DeleteFunc(slices.SortedFunc(maps.Keys(inventory), comparePaths), func(place string) bool {
		return !within(place, w.place) || place == w.place
	})
	projects := map[ID]string{"": ".", w.ID: w.place}
	for _, place := range places {
		item, outer := inventory[place], setups[enclosing(setups, place)]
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
		setups[place] = &repoSetup{place: place, exclude: []string{meta.LocalPath}}
		if project, isKnown := projects[item.Owner.Parent()]; isKnown && within(place, project) {
			setups[place].member = meta.Member{Project: relative(place, project), Name: item.Owner.Name()}
		}
	}
	return setups
}

func (w *Workspace) setUpRepo(ctx context.Context, setup *repoSetup, untouched *node) (err error) {
	var repo vcs.Repository
	var holdsProject bool
	if dir := onDisk(w.Top, setup.place); untouched != nil {
		repo, holdsProject = untouched.tree.repo, untouched.project != nil
	} else if repo, err = w.openAt(dir); repo != nil {
		holdsProject = isProject(dir)
	} else {
		return err
	}
	if err := repo.Exclude(ctx, setup.exclude); err != nil {
		return err
	}
	if err := repo.Guard(ctx, setup.holdsTrees); err != nil {
		return err
	}
	if len(setup.exclude) == 0 {
		err = repo.UseMergeDriver(ctx, "")
	} else if w.Driver != "" && holdsProject {
		err = repo.UseMergeDriver(ctx, w.Driver)
	}
	if setup.place == w.place || err != nil {
		return err
	}
	return mark(ctx, repo, setup)
}
