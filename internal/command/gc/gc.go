package gc

import (
	"context"
	"slices"
	"time"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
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

// A Tree is a parked one, or a worktree that was removed.
type Tree struct {
	// Path starts at the project's root.
	Path  string `json:"path"`
	Bytes int64  `json:"bytes"`
	// Kept says why the tree stays, and is empty if it goes.
	Kept string `json:"kept"`
	// Next says what to type about a tree that stays, a command to a line.
	Next string `json:"next,omitempty"`
	// OnlyIgnored is set when Options.Ignored would let it go.
	OnlyIgnored bool `json:"onlyIgnored"`
}

// Collect works on the state of the outermost project, which w must be. The caller holds the lock.
func Collect(ctx context.Context, w *workspace.Workspace, options Options) (Report, error) {
	report := Report{Trees: []Tree{}}
	// The operations go first: undo must never find a tree or a commit missing.
	needed, err := trim(ctx, w.Site(), options, &report)
	if err != nil {
		return report, err
	}
	byComponent, err := w.State.Slots(state.Parked)
	if err != nil {
		return report, err
	}
	removed, err := w.State.Slots(state.Worktrees)
	if err != nil {
		return report, err
	}
	slots := byComponent.All()
	report.Trees = parallel.Map(w.DiskJobs(), slices.Concat(slots, removed.All()), func(slot state.Slot) Tree {
		tree := parked{w, slot, options}.collect(ctx, needed.slots[slot])
		tree.Path = relpath.Between(w.Dir, w.State.SlotPath(slot))
		return tree
	})
	if options.DryRun {
		return report, context.Cause(ctx)
	}
	if err := dropFormerGitDirs(w, needed); err != nil {
		return report, err
	}
	return report, releaseObjects(ctx, w, slots, needed)
}
