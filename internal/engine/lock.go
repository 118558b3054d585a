package engine

import (
	"context"
	"errors"
	"os"
	"time"

	"github.com/scmproj/git-scmproj/internal/atomicfile"
	"github.com/scmproj/git-scmproj/internal/journal"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/state"
	"github.com/scmproj/git-scmproj/meta"
)

// Lock admits one writer to the workspace, and first rolls back what a killed command left. A command
// that edits meta files locks before it reads them. Calls may nest.
func (w *Workspace) Lock(ctx context.Context) (unlock func(), err error) {
	if w.locks > 0 {
		w.locks++
		return func() { w.locks-- }, nil
	}
	release, err := w.State.Lock(ctx)
	if err != nil {
		return nil, err
	}
	if err := w.repair(ctx); err != nil {
		release()
		return nil, err
	}
	w.locks++
	return func() { w.locks--; release() }, nil
}

// LockUnless is Lock for a command that may be a dry run, which takes no lock.
func (w *Workspace) LockUnless(ctx context.Context, dryRun bool) (unlock func(), err error) {
	if dryRun {
		return func() {}, nil
	}
	return w.Lock(ctx)
}

// Interrupted returns the command that was killed while it changed the workspace, or nil.
func (w *Workspace) Interrupted() (*journal.Header, error) {
	pending, err := w.Site().Pending()
	if pending == nil || w.locks == 0 && w.State.Busy() {
		return nil, err
	}
	return &pending.Header, nil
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
	if err := w.rollBack(ctx, site.Resume(pending)); err != nil {
		return err
	}
	if w.repaired = true; pending.Command != "" {
		w.warn("rolled back the interrupted " + pending.Command + " of " + pending.Started.Local().Format(time.DateTime))
	}
	return nil
}

func (w *Workspace) rollBack(ctx context.Context, change *journal.Transaction) error {
	return w.revert(ctx, func() ([]journal.Spared, error) { return change.Rollback(ctx) })
}

// revert runs a rollback or an undo, and then brings markers and excludes in line with its result.
func (w *Workspace) revert(ctx context.Context, run func() ([]journal.Spared, error)) error {
	before, err := w.State.Inventory()
	if err != nil {
		return err
	}
	spared, err := run()
	for _, work := range spared {
		if work.Shelf == "" {
			w.warn(w.pathOf(work.Path) + " holds newer work, and stays as it is")
		} else {
			w.warn(w.pathOf(work.Path) + " holds newer work, and waits in " + relative(w.Cwd, w.State.Holding(work.Shelf)) +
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
	if err != nil {
		return err
	}
	if err := w.upkeep(context.WithoutCancel(ctx), before, nil); err != nil {
		return err
	}
	return w.Site().Close()
}

func (w *Workspace) reasons(failed journal.StageError) []refusal.Reason {
	reasons := make([]refusal.Reason, len(failed))
	for i, failure := range failed {
		reasons[i] = refusal.Because(w.pathOf(failure.Step.Subject()), failure.Err)
	}
	return reasons
}
