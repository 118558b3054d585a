package gc

import (
	"context"
	"path/filepath"
	"time"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// Options say how much to delete.
type Options struct {
	// OlderThan is the age from which an operation goes.
	OlderThan time.Duration
	// Ignored lets a tree go although it holds ignored files.
	Ignored bool
	DryRun  bool
}

// A Report says what was deleted and kept, or in a dry run would be.
type Report struct {
	// Operations counts those that left the history. Undo is the newest of them, or nil.
	Operations int             `json:"operations"`
	Undo       *journal.Header `json:"undo"`
	Trees      []Tree          `json:"trees"`
}

// A Tree is a parked one.
type Tree struct {
	// Path starts at the project's root.
	Path  string `json:"path"`
	Bytes int64  `json:"bytes"`
	// Kept says why the tree stays, and is empty if it goes.
	Kept string `json:"kept"`
	// OnlyIgnored is set when Options.Ignored would let it go.
	OnlyIgnored bool `json:"onlyIgnored"`
}

// Collect works on the state of the outermost project, which w must be. The caller holds the lock.
func Collect(ctx context.Context, w *workspace.Workspace, options Options) (Report, error) {
	report := Report{Trees: []Tree{}}
	// The operations go first: undo must never find a tree or a commit missing.
	needed, err := trim(w.Site(), options, &report)
	if err != nil {
		return report, err
	}
	byComponent, err := w.State.Slots(state.Parked)
	if err != nil {
		return report, err
	}
	slots := byComponent.All()
	report.Trees = parallel.Map(w.DiskJobs(), slots, func(slot state.Slot) Tree {
		dir := w.State.SlotPath(slot)
		tree := weigh(ctx, w.Systems, dir, options.Ignored)
		if needed.slots[slot] != "" && (tree.Kept == "" || tree.OnlyIgnored) {
			tree.Kept, tree.OnlyIgnored = needed.slots[slot]+" would bring it back", false
		}
		if tree.Kept == "" && !options.DryRun {
			if err := discard(w.StateDoor(), slot); err != nil {
				tree.Kept = err.Error()
			}
		}
		relative, _ := filepath.Rel(w.Dir, dir)
		tree.Path = filepath.ToSlash(relative)
		return tree
	})
	if options.DryRun {
		return report, context.Cause(ctx)
	}
	return report, releaseObjects(ctx, w, slots, needed)
}

// discard takes the tree out of its slot in one step, so that a kill cannot leave half of one there.
// The next command clears the staging area.
func discard(door files.Door, slot state.Slot) error {
	doomed := string(state.NewSlot(state.Staging, state.ID(slot)))
	if err := door.Rename(string(slot), door, doomed); err != nil {
		return err
	}
	return door.RemoveAll(doomed)
}
