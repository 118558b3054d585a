package scmproj

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/snapshot"
)

// SnapshotOptions are the flags of the snapshot command.
type SnapshotOptions struct {
	// Components, unless empty, records only these names or paths, even if they are stale or overridden.
	Components []string
	// DryRun writes nothing.
	DryRun bool
}

// A SnapshotResult says what Snapshot recorded.
type SnapshotResult struct {
	// Changed holds the pins that are new or have moved, in path order.
	Changed []Pin
	// Stale holds the paths of the components that kept their pin because it moved after they were last
	// checked out.
	Stale []string
}

// A Pin is a component's entry in a snapshot. Old is empty if it had none.
type Pin struct {
	Name, Path string
	Old, New   snapshot.Revision
}

// Snapshot pins the components where they are now. If a stale component holds commits of the user's, the
// others are pinned, and the result comes with a *RefusalError.
func (w *Workspace) Snapshot(ctx context.Context, options SnapshotOptions) (SnapshotResult, error) {
	return call(ctx, w, options.DryRun, func(a *app.App) (SnapshotResult, error) {
		pinned, err := a.Snapshot(ctx, options.Components)
		if pinned.SnapshotReport == nil {
			return SnapshotResult{}, err
		}
		return recordedBy(pinned.Plans), err
	})
}

func recordedBy(plans []*engine.SnapshotPlan) (result SnapshotResult) {
	for _, plan := range plans {
		for _, entry := range plan.Entries {
			if entry.Verdict == engine.Recorded {
				result.Changed = append(result.Changed, Pin{Name: entry.Name, Path: entry.Path, Old: entry.Pin, New: entry.Head})
			}
			if entry.Verdict == engine.Stale {
				result.Stale = append(result.Stale, entry.Path)
			}
		}
	}
	return result
}
