package scmproj

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/command/commit"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/snapshot"
)

// SnapshotOptions are the flags of the snapshot command.
type SnapshotOptions struct {
	// Components, unless empty, records only these names or paths, even if they are out of date or overridden.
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

// Snapshot pins the components where they are now. If an out-of-date component holds commits of the user's, the
// others are pinned, and the result comes with a *RefusalError.
func (w *Workspace) Snapshot(ctx context.Context, options SnapshotOptions) (SnapshotResult, error) {
	return call(ctx, w, options.DryRun, func(a *app.App) (SnapshotResult, error) {
		return snapshotResultOf(a.Snapshot(ctx, options.Components))
	})
}

// CheckSnapshot is "snapshot --check", for the named components or for all. It writes nothing, and returns
// what Snapshot would record, along with an error if a pin would change, is missing or has no component.
func (w *Workspace) CheckSnapshot(ctx context.Context, components ...string) (SnapshotResult, error) {
	return call(ctx, w, false, func(a *app.App) (SnapshotResult, error) {
		return snapshotResultOf(a.CheckSnapshot(ctx, components))
	})
}

// ResolveSnapshotOptions are the flags of "snapshot --resolve".
type ResolveSnapshotOptions struct {
	// DryRun writes nothing.
	DryRun bool
}

// ResolveSnapshot resolves and stages a conflict that a merge without the driver left in the snapshot, and
// reports whether there was one. Where both sides moved a pin, ours wins, and Warn hears of theirs.
func (w *Workspace) ResolveSnapshot(ctx context.Context, options ResolveSnapshotOptions) (resolved bool, err error) {
	return call(ctx, w, options.DryRun, func(a *app.App) (bool, error) {
		resolution, err := a.ResolveSnapshot(ctx)
		return err == nil && resolution.Resolved, err
	})
}

func snapshotResultOf(pinned app.Pinned, err error) (SnapshotResult, error) {
	if pinned.SnapshotReport == nil {
		return SnapshotResult{}, err
	}
	return recordedBy(pinned.Plans), err
}

func recordedBy(plans []*engine.SnapshotPlan) (result SnapshotResult) {
	summary := commit.SummarizePins(plans)
	for _, pin := range summary.Pins {
		if pin.New != "" {
			result.Changed = append(result.Changed, Pin{Name: pin.Name, Path: pin.Path, Old: pin.Old, New: pin.New})
		}
	}
	result.Stale = append(result.Stale, summary.Stale...)
	return result
}
