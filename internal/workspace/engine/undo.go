package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// Replayed says what undoing or redoing one operation did.
type Replayed struct {
	// ID is 0 for a command that was killed before it finished anything.
	ID journal.ID
	journal.Header
	// Interrupted is set when the command had been killed, and undo finished its rollback.
	Interrupted bool
	Result      Result
}

// Undo takes back the newest operation of the outermost project, which w must be, or with to all that
// came after that one. It passes over pushes. After a kill, it takes back the command that was killed.
func (w *Writer) Undo(ctx context.Context, to *journal.ID, dryRun bool) (undone []Replayed, err error) {
	interrupted, err := w.Interrupted()
	if err != nil {
		return nil, err
	}
	var killed []Replayed
	if interrupted != nil {
		killed = []Replayed{{Header: interrupted.Header, Interrupted: true, Result: w.describe(interrupted, journal.Backward, dryRun)}}
		if interrupted.Replay != nil {
			killed[0].ID = interrupted.Replay.Of
		}
	}
	err = w.Locked(ctx, dryRun, func() error {
		if w.repaired == nil && !dryRun {
			killed = nil
		}
		// What the killed command had finished is in the log now, and goes too.
		if killed != nil && to == nil && (dryRun || w.repaired.ID == 0 || w.repaired.Permanent || !w.repaired.Reversible()) {
			undone = killed
			return nil
		}
		records, err := w.toUndo(to)
		if errors.Is(err, errNothingToUndo) && killed != nil {
			undone = killed
			return nil
		}
		if err == nil {
			undone, err = w.replayAll(ctx, replayRequest{records: records, direction: journal.Backward, to: to}, dryRun)
		}
		return err
	})
	return undone, err
}

var errNothingToUndo = refusal.New("there is nothing to undo", "a clone and a push are never undone; see what was done: git scmproj history")

// toUndo returns the operations that Undo takes back, newest first.
func (w *Writer) toUndo(to *journal.ID) ([]*journal.Record, error) {
	site := w.Site()
	log, err := site.Log()
	if err != nil {
		return nil, err
	}
	if to != nil && !slices.ContainsFunc(log, func(entry journal.Entry) bool { return entry.ID == *to }) {
		return nil, refusal.New(fmt.Sprintf("there is no operation %d", *to), "list them: git scmproj history")
	}
	var records []*journal.Record
	for _, entry := range slices.Backward(log) {
		if to == nil && len(records) > 0 || to != nil && entry.ID <= *to {
			break
		}
		if entry.Standing != journal.Done {
			continue
		}
		record, err := site.Read(entry)
		if err != nil {
			return nil, err
		}
		if record.Permanent {
			break
		}
		if record.Reversible() {
			records = append(records, record)
		}
	}
	if len(records) == 0 {
		return nil, errNothingToUndo
	}
	return records, nil
}

// Redo does again the operation that was undone last, in the outermost project, which w must be.
func (w *Writer) Redo(ctx context.Context, dryRun bool) (redone []Replayed, err error) {
	err = w.Locked(ctx, dryRun, func() error {
		log, err := w.Site().Log()
		if err != nil {
			return err
		}
		next := slices.IndexFunc(log, func(entry journal.Entry) bool { return entry.Standing == journal.Undone })
		if next < 0 {
			return refusal.New("there is nothing to redo", "redo follows an undo, until another command changes the workspace; see: git scmproj history")
		}
		record, err := w.Site().Read(log[next])
		if err == nil {
			redone, err = w.replayAll(ctx, replayRequest{records: []*journal.Record{record}, direction: journal.Forward}, dryRun)
		}
		return err
	})
	return redone, err
}

// A replayRequest is what the user asked of undo or redo.
type replayRequest struct {
	records   []*journal.Record
	direction journal.Direction
	// to is the operation that an undo of several stops at.
	to *journal.ID
}

func (r replayRequest) verb() string {
	if r.direction == journal.Backward {
		return "undo"
	}
	return "redo"
}

// command is what the user types to make the request.
func (r replayRequest) command() string {
	if r.to != nil {
		return undoTo(*r.to)
	}
	return "git scmproj " + r.verb()
}

func undoTo(id journal.ID) string { return fmt.Sprintf("git scmproj undo --to %d", id) }

// indexOf says which of the records holds a step.
func (r replayRequest) indexOf(step journal.Step) int {
	return slices.IndexFunc(r.records, func(record *journal.Record) bool { return slices.Contains(record.Steps(), step) })
}

// replayAll plays operations in this order, all or none.
func (w *Writer) replayAll(ctx context.Context, request replayRequest, dryRun bool) ([]Replayed, error) {
	records, direction := request.records, request.direction
	if err := w.Site().Foresee(ctx, records, direction); err != nil {
		return nil, unchanged(ctx, w.refuseReplay(ctx, err, request, 0))
	}
	if dryRun {
		return w.rehearseReplay(ctx, request)
	}
	var played []Replayed
	for i, record := range records {
		result := w.describe(record, direction, false)
		if err := w.replay(ctx, record, direction); err != nil {
			played, err = w.turnBack(played, records[:i], w.refuseReplay(ctx, err, request, i))
			if len(records) > 1 && errors.Is(err, errLeftHalfChanged) {
				// A repair sees to one operation only.
				err = refusal.New("interrupted, with only some of the operations undone: the workspace is half changed",
					"nothing is lost; to undo the rest: "+request.command()+"\nor stop between two of them: git scmproj doctor --fix")
			}
			return played, err
		}
		result.Actions = slices.DeleteFunc(result.Actions, w.warnIfGone)
		played = append(played, Replayed{ID: record.ID, Header: record.Header, Result: result})
	}
	return played, nil
}

// warnIfGone reports whether a tree that should now be in the workspace is not: the user had deleted it.
func (w *Writer) warnIfGone(action Action) bool {
	if action.Kind == Parked || files.Exists(w.Site().Path(w.Place(action.Path))) {
		return false
	}
	w.warnOfGone(action)
	return true
}

func (w *Writer) warnOfGone(action Action) {
	w.Warn(action.Path + " has been deleted since, so nothing was done to it\nto get it anew: git scmproj checkout")
}

// turnBack redoes what an undo of several operations had taken back before it failed. It returns
// those that stay undone.
func (w *Writer) turnBack(played []Replayed, undone []*journal.Record, failure error) ([]Replayed, error) {
	if interrupted, _ := w.Interrupted(); interrupted != nil {
		return played, failure
	}
	for i, record := range slices.Backward(undone) {
		if err := w.replay(w.patience, record, journal.Forward); errors.Is(err, errLeftHalfChanged) {
			return played[:i+1], err
		} else if err != nil {
			stopped := refusal.From(failure)
			stopped.Summary = fmt.Sprintf("undid %s, and cannot go further: %s",
				refusal.Count(i+1, "operation"), strings.TrimPrefix(stopped.Summary, refusal.NothingChanged))
			return played[:i+1], stopped
		}
	}
	return nil, failure
}

func (w *Writer) replay(ctx context.Context, record *journal.Record, direction journal.Direction) error {
	if ctx.Err() != nil {
		return unchanged(ctx, nil)
	}
	change := w.Site().Replay(record, direction)
	err := w.play(ctx, change, func() ([]journal.Spared, error) { return change.Play(ctx, w.patience) })
	return cmp.Or(err, change.End())
}
