package engine

import (
	"cmp"
	"context"
	"errors"
	"os"

	"github.com/scmproj/git-scmproj/internal/atomicfile"
	"github.com/scmproj/git-scmproj/internal/journal"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/state"
	"github.com/scmproj/git-scmproj/meta"
)

// Locked runs do as the workspace's only writer, once what a killed command left is rolled back. A
// dry run takes no lock. A command that edits meta files reads them inside do.
func (w *Workspace) Locked(ctx context.Context, dryRun bool, do func() error) error {
	if dryRun {
		return do()
	}
	unlock, err := w.State.Lock(ctx)
	if err != nil {
		return err
	}
	w.isLocked = true
	defer func() { w.isLocked = false; unlock() }()
	if err := w.repair(ctx); err != nil {
		return err
	}
	return do()
}

// Interrupted returns the record of a command that left the workspace half changed, or nil.
func (w *Workspace) Interrupted() (*journal.Record, error) {
	if w.operation != nil && !w.operation.IsHalfDone() {
		return nil, nil
	}
	pending, err := w.Site().Pending()
	if pending == nil || !w.isLocked && w.State.Busy() {
		return nil, err
	}
	return pending, nil
}

func (w *Workspace) repair(ctx context.Context) error {
	// A download that is still dying may keep a file open; the next command tries again.
	_ = os.RemoveAll(w.State.Path(string(state.Staging)))
	site := w.Site()
	pending, err := site.Pending()
	if pending == nil {
		return err
	}
	// A marker that was being written would pass for work.
	inventory, _ := w.State.Inventory()
	for place := range inventory {
		_ = os.Remove(onDisk(w.Top, place+"/"+meta.LocalPath+atomicfile.Suffix))
	}
	change := site.Resume(pending)
	if err := cmp.Or(w.rollBack(ctx, change), change.End()); err != nil {
		return err
	}
	switch w.repaired = pending; {
	case pending.Command == "":
	case pending.Replay != nil && pending.Replay.Undo:
		w.warn("finished the interrupted " + pending.Name())
	case pending.ID != 0:
		w.warn("the " + pending.Name() + " was interrupted; what it had finished stays, and the rest is rolled back")
	default:
		w.warn("rolled back the interrupted " + pending.Name())
	}
	return nil
}

func (w *Workspace) rollBack(ctx context.Context, change *journal.Transaction) error {
	return w.play(ctx, func() ([]journal.Spared, error) { return change.Rollback(ctx) })
}

// play runs a rollback, an undo or a redo, and then brings markers and excludes in line with its result.
func (w *Workspace) play(ctx context.Context, run func() ([]journal.Spared, error)) error {
	before, err := w.State.Inventory()
	if err != nil {
		return err
	}
	spared, err := run()
	for _, work := range spared {
		if work.Slot == "" {
			w.warn(w.pathOf(work.Path) + " holds newer work, and stays as it is")
		} else {
			w.warn(w.pathOf(work.Path) + " holds newer work, and waits in " + relative(w.Cwd, w.State.SlotPath(work.Slot)) +
				"\nit comes back with: git scmproj checkout")
		}
	}
	if failed, ok := errors.AsType[journal.StageError](err); ok {
		return &refusal.Error{
			Summary: "the workspace is half changed, and cannot be put back yet",
			Reasons: w.reasons(failed),
			Next:    "Nothing is lost. Once that is mended, this finishes the repair: git scmproj checkout",
		}
	}
	return cmp.Or(err, w.refreshSetup(context.WithoutCancel(ctx), before, nil))
}

func (w *Workspace) reasons(failed journal.StageError) []refusal.Reason {
	reasons := make([]refusal.Reason, len(failed))
	for i, failure := range failed {
		reasons[i] = refusal.Because(w.pathOf(failure.Step.Subject()), failure.Err)
	}
	return reasons
}
