package engine

import (
	"cmp"
	"context"
	"errors"
	"path"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

func (w *Writer) repair(ctx context.Context) error {
	// A download that is still dying may keep a file open; the next command tries again.
	_ = w.StateDoor().RemoveAll(string(state.Staging))
	site := w.Site()
	pending, err := site.Pending()
	if pending == nil {
		return err
	}
	w.removeHalfWritten()
	change := site.Resume(pending)
	if err := cmp.Or(w.rollBack(ctx, change), change.End()); err != nil {
		return err
	}
	w.repaired = pending
	switch {
	case pending.Command == "":
		// It was killed while it wrote the journal's first line, and so had changed nothing.
	case pending.IsUndo():
		w.Warn("finished the interrupted " + pending.Name())
	case pending.ID != 0:
		w.Warn("the " + pending.Name() + " was interrupted; what it had finished stays, and the rest is rolled back")
	default:
		w.Warn("rolled back the interrupted " + pending.Name())
	}
	return nil
}

// removeHalfWritten removes what a killed RefreshSetup was writing into a tree, which would pass for work.
func (w *Writer) removeHalfWritten() {
	inventory, _ := w.State.Inventory()
	door := w.Site().Door()
	for _, place := range append(relpath.Sorted(inventory), w.RootPlace) {
		for _, file := range append(vcs.SearchFiles(), meta.LocalPath) {
			_ = door.Remove(path.Join(place, file+files.TempSuffix))
		}
	}
}

func (w *Writer) rollBack(ctx context.Context, change *journal.Transaction) error {
	w.hasRolledBack = true
	return w.play(ctx, change, func() ([]journal.Spared, error) { return change.Rollback(w.patience) })
}

var errLeftHalfChanged = refusal.New("interrupted, with too many components to put back at once: the workspace is half changed",
	"nothing is lost; the next command that changes it puts back the rest first, as does: git scmproj doctor --fix")

// play runs a rollback, an undo or a redo, and then brings markers and excludes in line with its result.
func (w *Writer) play(ctx context.Context, change *journal.Transaction, run func() ([]journal.Spared, error)) error {
	before, err := w.State.Inventory()
	if err != nil {
		return err
	}
	isConversion := change.ConvertsSubmodules()
	spared, err := run()
	for _, work := range spared {
		w.hasChanged = true
		if work.Saved != nil {
			w.keptSaves = append(w.keptSaves, work.Saved.Name)
		}
		w.Warn(w.saySpared(work))
	}
	if errors.Is(err, journal.ErrLeftHalfDone) {
		return errLeftHalfChanged
	}
	if failed, ok := errors.AsType[journal.StageError](err); ok {
		return &refusal.Error{
			Summary: "the workspace is half changed, and cannot be put back yet",
			Reasons: w.reasons(failed),
			Next:    "Nothing is lost. Once that is fixed, this finishes the repair: git scmproj checkout",
		}
	}
	if isConversion && !workspace.IsProject(w.Top) {
		return cmp.Or(err, w.clearSetup(context.WithoutCancel(ctx), before))
	}
	return cmp.Or(err, w.refreshSetupSince(context.WithoutCancel(ctx), before))
}

func (w *Writer) saySpared(work journal.Spared) string {
	said := w.PathOf(work.Path) + " holds newer work, and "
	switch {
	case work.Slot != "":
		return said + "waits in " + relpath.Between(w.Cwd, w.State.SlotPath(work.Slot)) + "\nit comes back with: git scmproj checkout"
	case work.Saved != nil:
		return said + "stays as it is\nyour earlier changes to " + refusal.List(work.Saved.Paths) + " are saved in " + work.Saved.Name
	default:
		return said + "stays as it is"
	}
}
