package engine

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// notes returns the steps that bring the baselines and the inventory up to date.
func (a *applier) notes(ctx context.Context, items state.Inventory) journal.Stage {
	var stage journal.Stage
	isLeft := lookup.Set(a.left)
	for place, t := range a.final {
		owner := t.owner
		if n := t.match; n.active() {
			owner = n.ID
			if !n.baseline.Equal(t.stored) {
				stage = append(stage, &journal.SetBaseline{Path: place, Old: t.stored, New: n.baseline})
			}
			stage = append(stage, a.bookmarkStep(ctx, n.Component, n.baseline.Revision)...)
		} else if a.handedOver[t] {
			owner = ""
		} else if t.stored.URL == "" && isLeft[t] {
			// Once nothing lists it, only this tells a clone that another tool made from one of the user's own.
			stage = append(stage, &journal.SetBaseline{Path: place, Old: t.stored, New: t.baseline})
		}
		if a.request.Disown {
			stage = append(stage, &journal.SetBaseline{Path: place, Old: t.stored})
		} else if owner != "" {
			items[place] = state.Item{Owner: owner}
		}
	}
	change := &journal.Inventory{Old: state.Inventory{}, New: state.Inventory{}}
	for place, item := range a.inventory {
		if _, stays := items[place]; !stays && a.leavesInventory(place, item) {
			change.Old[place], change.New[place] = item, state.Item{}
		}
	}
	for place, item := range items {
		if a.inventory[place] != item {
			change.Old[place], change.New[place] = a.inventory[place], item
		}
	}
	a.inventoryChanges = change.New
	if len(change.New) > 0 {
		stage = append(stage, change)
	}
	return stage
}

// leavesInventory reports whether an item that the layout has no use for leaves the inventory.
func (a *applier) leavesInventory(place string, item state.Item) bool {
	if !a.isBelowRoot(place) {
		return false
	}
	if !item.IsTree() {
		return a.request.Disown || a.isRemapped(item.Owner)
	}
	return a.trees[place] != nil || !files.Exists(relpath.OnDisk(a.Top, place)) || a.isRemapped(item.Owner)
}

// bookmarkStep returns the step that has west read a component at the revision that it was given, if one is needed.
func (w *Writer) bookmarkStep(ctx context.Context, c *workspace.Component, given vcs.Revision) journal.Stage {
	if !c.Project.KeepsBookmarks || given == "" {
		return nil
	}
	repo, _ := w.Site().Open(w.Place(c.Path))
	if tree := vcs.SuperprojectOf(repo); tree != nil && tree.Bookmark(ctx) != given {
		return journal.Stage{&journal.Bookmark{Path: w.Place(c.Path), Old: tree.Bookmark(ctx), New: given}}
	}
	return nil
}
