package gc

import (
	"cmp"
	"context"
	"time"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/internal/workspace/worktrees"
)

// needs are what the operations that stay cannot be undone or redone without.
type needs struct {
	// slots says, of each parked tree and former .git, which command would bring it back.
	slots   map[state.Slot]string
	objects map[vcs.Revision]bool
}

// trim deletes the old operations, and returns what the rest need.
func trim(ctx context.Context, site *journal.Site, options Options, report *Report) (needs, error) {
	needed := needs{slots: map[state.Slot]string{}, objects: map[vcs.Revision]bool{}}
	records, err := site.History()
	if err != nil {
		return needed, err
	}
	var last journal.ID
	all := records
	losesRedo := false
	for len(records) > 0 && time.Since(records[0].Started) >= options.OlderThan {
		report.Undo, last = &records[0].Header, records[0].ID
		report.Operations++
		losesRedo = losesRedo || records[0].Standing == journal.Undone
		records = records[1:]
	}
	for _, record := range records {
		needed.add(record, losesRedo)
	}
	if last == 0 || options.DryRun {
		return needed, nil
	}
	if err := site.Trim(last); err != nil {
		return needed, err
	}
	return needed, release(ctx, site, all[:report.Operations])
}

// release deletes what the steps of operations that are gone had left behind for undo.
func release(ctx context.Context, site *journal.Site, gone []*journal.Record) (err error) {
	for _, record := range gone {
		for _, step := range record.Steps() {
			if step, hasLeft := step.(journal.Releaser); hasLeft {
				err = cmp.Or(err, step.Release(ctx, site, record.Standing == journal.Done))
			}
		}
	}
	return err
}

// add keeps the objects of any operation that history lists, so that an undone commit can still be found.
func (n needs) add(record *journal.Record, losesRedo bool) {
	for _, step := range record.Steps() {
		switch step := step.(type) {
		case *journal.MoveOut:
			if record.Standing == journal.Done && !record.Permanent {
				n.slots[step.Slot] = "undo"
			}
		case *journal.MoveIn:
			if record.Standing == journal.Undone && !losesRedo && n.slots[step.Slot] == "" {
				n.slots[step.Slot] = "redo"
			}
		case *worktrees.Step:
			if record.Standing == journal.Done {
				n.slots[step.Slot] = "undo"
			} else if record.Standing == journal.Undone && !losesRedo {
				n.slots[step.Slot] = "redo"
			}
		case journal.Borrower:
			n.slots[step.Borrowing()] = "undo"
		case journal.Needer:
			for _, id := range step.Needs() {
				n.objects[id] = true
			}
		}
	}
}

// dropFormerGitDirs deletes each .git that a copy has replaced, once undo cannot ask for it.
func dropFormerGitDirs(w *workspace.Workspace, needed needs) error {
	slots, err := w.State.Slots(state.Borrowed)
	for _, slot := range slots.All() {
		if err == nil && needed.slots[slot] == "" && git.IsSpentDepot(w.State.SlotPath(slot)) {
			err = w.StateDoor().RemoveAll(string(slot))
		}
	}
	return err
}

// releaseObjects drops, in the workspace and in the parked trees, the refs that no operation needs.
func releaseObjects(ctx context.Context, w *workspace.Workspace, parked []state.Slot, needed needs) error {
	inventory, err := w.State.Inventory()
	if err != nil {
		return err
	}
	dirs := []string{w.Top}
	for place, item := range inventory {
		if item.IsTree() {
			dirs = append(dirs, w.Site().Path(place))
		}
	}
	for _, slot := range parked {
		dirs = append(dirs, w.State.SlotPath(slot))
	}
	return parallel.Each(w.DiskJobs(), dirs, func(dir string) error {
		repo, _ := w.Systems.Open(dir)
		if repo, isGit := git.From(repo); isGit {
			if err := repo.KeepOnly(ctx, needed.objects); err != nil {
				w.Warn(dir + " still keeps the commits of old operations: " + err.Error())
			}
		}
		return context.Cause(ctx)
	})
}
