package engine

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// RefreshSetup writes what follows from the inventory and can always be written again: markers, excludes,
// the guards against plain git, and the merge driver. It changes nothing that is right already. The
// components named are guarded even if no checkout has adopted them.
func (w *Writer) RefreshSetup(ctx context.Context, components ...*workspace.Component) error {
	return w.refreshSetupSince(ctx, nil, components...)
}

// refreshSetupSince is refreshSetup with the inventory as it is stored now.
func (w *Writer) refreshSetupSince(ctx context.Context, before state.Inventory, idle ...*workspace.Component) error {
	inventory, err := w.State.Inventory()
	if err == nil {
		w.refreshSetup(ctx, before, inventory, nil, idle)
	}
	return err
}

// clearSetup takes our markers, excludes and guards out of a workspace whose components are submodules again.
func (w *Writer) clearSetup(ctx context.Context, before state.Inventory) error {
	inventory, err := w.State.Inventory()
	if err != nil {
		return err
	}
	w.refreshSetup(ctx, before.With(inventory), nil, nil, nil)
	// The root counts as unconverted only once the pass above has removed its guard, which another project in the
	// repository may still need. This pass then gives it the exclude that hides the user's local file.
	w.refreshSetup(ctx, nil, nil, nil, nil)
	return nil
}

// A repoSetup is what RefreshSetup gives one repository.
type repoSetup struct {
	place   string
	member  meta.Member
	exclude []string
	// trees are the components right in it.
	trees []vcs.HeldTree
	// isUnconverted is set where another tool works too. It gets the excludes that it needs, and no more.
	isUnconverted bool
}

// leaveNoMarks cuts the setups down for a workspace that nobody has converted. git knows of its submodules itself.
func (w *Writer) leaveNoMarks(setups map[string]*repoSetup) {
	for place, setup := range setups {
		setup.isUnconverted = true
		setup.exclude = slices.DeleteFunc(setup.exclude, func(entry string) bool {
			return entry == meta.LocalPath || w.Kind == workspace.Submodules && strings.HasSuffix(entry, "/")
		})
		if files.Exists(relpath.OnDisk(w.Top, path.Join(place, meta.LocalPath))) {
			setup.exclude = append(setup.exclude, meta.LocalPath)
		}
	}
}

// hideLocalFiles excludes the local files that were written into submodules which no checkout has adopted yet.
func (l *layout) hideLocalFiles(ctx context.Context, changes []FileChange) {
	for _, change := range changes {
		project, isLocal := strings.CutSuffix(change.Path, "/"+meta.LocalPath)
		if !isLocal || l.Kind != workspace.Submodules || l.inventory[l.Place(project)].IsTree() {
			continue
		}
		setup := &repoSetup{place: l.Place(project), exclude: []string{meta.LocalPath}, isUnconverted: true}
		if err := l.setUpRepo(ctx, setup, nil); err != nil {
			l.Warn(project + ": " + err.Error())
		}
	}
}

// refreshSetup sets up each repository of the inventory, and clears those that only the one before had.
// Failures are only warnings, since the change itself is done. The trees in untouched are open already.
func (w *Writer) refreshSetup(ctx context.Context, before, inventory state.Inventory, untouched map[string]*node, idle []*workspace.Component) {
	setups := w.repoSetups(inventory)
	w.addUnadopted(setups, idle)
	if w.IsUnconverted() {
		w.leaveNoMarks(setups)
	}
	for place, item := range before {
		if item.IsTree() && setups[place] == nil && relpath.Within(place, w.RootPlace) {
			setups[place] = &repoSetup{place: place}
		}
	}
	ordered := slices.SortedFunc(maps.Values(setups), func(a, b *repoSetup) int { return relpath.Compare(a.place, b.place) })
	patience := journal.PatienceFor(cmp.Or(w.patience, ctx), len(ordered))
	var isUnfinished atomic.Bool
	for i, err := range parallel.Map(w.DiskJobs(), ordered, func(setup *repoSetup) error {
		// After Ctrl-C a mere marker can wait. What keeps plain git off other trees cannot.
		if patience.Err() != nil && len(setup.trees) == 0 && len(setup.exclude) == 1 && setup.place != w.RootPlace {
			isUnfinished.Store(true)
			return nil
		}
		return w.setUpRepo(ctx, setup, untouched[setup.place])
	}) {
		if err != nil {
			w.Warn(fmt.Sprintf("%s: %v\nsee what is wrong: git scmproj doctor", w.PathOf(ordered[i].place), err))
		}
	}
	if isUnfinished.Load() {
		w.Warn("interrupted before every component had its marker\nto write the rest: git scmproj doctor --fix")
	}
}

func (w *Writer) repoSetups(inventory state.Inventory) map[string]*repoSetup {
	setups := map[string]*repoSetup{w.RootPlace: {place: w.RootPlace}}
	setups[w.RepoPlace()] = &repoSetup{place: w.RepoPlace()}
	if workspace.IsProject(w.Dir) || w.ID != "" || w.Kind == workspace.Submodules && len(inventory) > 0 {
		setups[w.RootPlace].exclude = []string{meta.LocalPath}
	}
	places := slices.DeleteFunc(relpath.Sorted(inventory), func(place string) bool { return !w.isBelowRoot(place) })
	projects := map[workspace.ID]string{"": ".", w.ID: w.RootPlace}
	for _, place := range places {
		item, outer := inventory[place], setups[relpath.Enclosing(setups, place)]
		entry := relpath.Below(place, outer.place)
		if !item.IsTree() {
			outer.exclude = append(outer.exclude, entry)
			continue
		}
		// To git, a component behind a link that the user made is that link, and not a directory.
		if info, err := os.Lstat(relpath.OnDisk(w.Top, place)); err != nil || info.IsDir() {
			entry += "/"
		}
		outer.exclude = append(outer.exclude, entry)
		outer.trees = append(outer.trees, vcs.HeldTree{Path: relpath.Below(place, outer.place), Name: item.Owner.Name()})
		projects[item.Owner] = place
		setups[place] = &repoSetup{place: place, exclude: []string{meta.LocalPath}}
		if project, isKnown := projects[item.Owner.Parent()]; isKnown && relpath.Within(place, project) {
			setups[place].member = meta.Member{Project: relpath.Between(place, project), Name: item.Owner.Name()}
		}
	}
	return setups
}

// addUnadopted adds guards for the repositories at these components' paths that no checkout has adopted yet.
func (w *Writer) addUnadopted(setups map[string]*repoSetup, components []*workspace.Component) {
	for _, c := range components {
		if place := w.Place(c.Path); setups[place] == nil && files.Exists(relpath.OnDisk(w.Top, place+"/.git")) {
			outer := setups[relpath.Enclosing(setups, place)]
			outer.trees = append(outer.trees, vcs.HeldTree{Path: relpath.Below(place, outer.place), Name: c.Name, IsUnadopted: true})
		}
	}
}

func (w *Writer) setUpRepo(ctx context.Context, setup *repoSetup, untouched *node) (err error) {
	if setup.place == w.RootPlace && w.Home.IsAbove() {
		return hide(ctx, w.Home.Repo, w.Home.Path, setup)
	}
	var repo vcs.Repository
	var holdsProject bool
	if untouched != nil {
		repo, holdsProject = untouched.tree.repo, untouched.project != nil && untouched.project.Kind == workspace.MetaFiles
	} else if repo, err = w.Site().Open(setup.place); err == nil {
		holdsProject = workspace.IsProject(repo.Dir())
	} else if vcs.IsNoRepository(err) || files.IsLinked(err) {
		return nil
	} else {
		return err
	}
	if setup.place != w.RootPlace && (setup.isUnconverted || len(setup.exclude) == 0) && isOwnWorkspace(repo) {
		// This submodule is a workspace of its own, whose components have to stay hidden and guarded.
		return nil
	}
	if setup.isUnconverted {
		if err := repo.Exclude(ctx, ".", setup.exclude); err != nil || setup.place != w.RootPlace {
			return err
		}
		// An init that was undone has left its merge driver.
		return repo.UseMergeDriver(ctx, "")
	}
	if err := hide(ctx, repo, ".", setup); err != nil {
		return err
	}
	if len(setup.exclude) == 0 {
		err = repo.UseMergeDriver(ctx, "")
	} else if w.Driver != "" && holdsProject {
		err = repo.UseMergeDriver(ctx, w.Driver)
	}
	if setup.place == w.RootPlace || err != nil {
		return err
	}
	return w.mark(ctx, repo, setup)
}

func isOwnWorkspace(repo vcs.Repository) bool {
	return state.InRepository(repo.ControlDir(), ".").Exists() && workspace.IsProject(repo.Dir())
}

// hide keeps what the tool has put below a directory of repo out of that repository's way.
func hide(ctx context.Context, repo vcs.Repository, dir string, setup *repoSetup) error {
	if err := repo.Exclude(ctx, dir, setup.exclude); err != nil {
		return err
	}
	return repo.Guard(ctx, dir, setup.trees)
}

// A Holder is a repository with the components that lie right in it, below Dir.
type Holder struct {
	Repo  vcs.Repository
	Dir   string
	Trees []vcs.HeldTree
}

// Holders lists what RefreshSetup guards, in path order.
func (w *Writer) Holders(components ...*workspace.Component) ([]Holder, error) {
	if w.IsUnconverted() {
		return nil, nil
	}
	inventory, err := w.State.Inventory()
	setups := w.repoSetups(inventory)
	w.addUnadopted(setups, components)
	var holders []Holder
	for _, place := range relpath.Sorted(setups) {
		trees := setups[place].trees
		if len(trees) == 0 {
			continue
		}
		if place == w.RootPlace && w.Home.IsAbove() {
			holders = append(holders, Holder{Repo: w.Home.Repo, Dir: w.Home.Path, Trees: trees})
		} else if repo, err := w.Site().Open(place); err == nil {
			holders = append(holders, Holder{Repo: repo, Dir: ".", Trees: trees})
		}
	}
	return holders, err
}
