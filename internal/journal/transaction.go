package journal

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"slices"
	"time"

	"github.com/scmproj/git-scmproj/internal/atomicfile"
	"github.com/scmproj/git-scmproj/internal/parallel"
	"github.com/scmproj/git-scmproj/internal/state"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A Transaction is a change under way. It ends with Commit or Rollback.
type Transaction struct {
	// Watch, if set, hears of each step as it starts and as it ends.
	Watch func(Step) (ended func())

	site   *Site
	record *Record
	// resumed is set when the user may have worked in the half-changed workspace.
	resumed bool
}

// Spared is newer work that a rollback came upon.
type Spared struct {
	Path string
	// Shelf is set if the tree had to make room, and is parked there. Otherwise it is as it was found.
	Shelf state.Shelf
}

// Begin starts a change. Nothing is written until a stage runs.
func (s *Site) Begin(command string) *Transaction {
	return &Transaction{site: s, record: &Record{Header: Header{Command: command, Started: time.Now().UTC()}}}
}

// Resume takes up the pending change that a killed command left, so that it can be rolled back.
func (s *Site) Resume(pending *Record) *Transaction {
	return &Transaction{site: s, record: pending, resumed: true}
}

func (t *Transaction) file() string { return t.site.State.Path(pendingFile) }

// Run writes a stage down, then does its steps. If some fail, the error is a StageError.
func (t *Transaction) Run(ctx context.Context, stage Stage) error {
	if len(stage) == 0 {
		return nil
	}
	if err := context.Cause(ctx); err != nil {
		return err
	}
	if err := t.writeDown(stage); err != nil {
		return err
	}
	failed := t.site.each(stage, func(step Step) error {
		if err := context.Cause(ctx); err != nil {
			return err
		}
		if t.Watch != nil {
			defer t.Watch(step)()
		}
		return step.Do(ctx, t.site)
	})
	if err := context.Cause(ctx); err != nil {
		return err
	}
	if len(failed) > 0 {
		return failed
	}
	return nil
}

func (t *Transaction) writeDown(stage Stage) error {
	line, err := encodeStage(stage)
	if err != nil {
		return err
	}
	record, isNew := t.record, len(t.record.ends) == 0
	var header []byte
	if isNew {
		if header, err = json.Marshal(record.Header); err != nil {
			return err
		}
		header = append(header, '\n')
		record.ends = []int64{int64(len(header))}
	}
	// The journal may hold the user's files and URLs with passwords.
	file, err := os.OpenFile(t.file(), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	_, err = file.Write(append(header, line...))
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if isNew {
		atomicfile.SyncDir(string(t.site.State))
	}
	record.Stages = append(record.Stages, stage)
	record.ends = append(record.ends, record.ends[len(record.ends)-1]+int64(len(line)))
	return nil
}

// Commit ends the change, and makes it the one that undo reverts.
func (t *Transaction) Commit() error {
	if len(t.record.ends) == 0 {
		return nil
	}
	if err := os.Rename(t.file(), t.site.State.Path(undoFile)); err != nil {
		return err
	}
	atomicfile.SyncDir(string(t.site.State))
	return nil
}

// Rollback reverts every stage, whether or not ctx has ended. After an error the journal stays, for
// another try.
func (t *Transaction) Rollback(ctx context.Context) (spared []Spared, err error) {
	ctx = context.WithoutCancel(ctx)
	for len(t.record.Stages) > 0 {
		left, err := t.revertLastStage(ctx)
		if spared = append(spared, left...); err != nil {
			return spared, err
		}
	}
	return spared, nil
}

// Close ends a change that Rollback or Undo has reverted. Until then a kill still counts as an interruption.
func (s *Site) Close() error { return os.RemoveAll(s.State.Path(pendingFile)) }

func (t *Transaction) revertLastStage(ctx context.Context) (spared []Spared, err error) {
	record, last := t.record, len(t.record.Stages)-1
	var failed StageError
	stage := record.Stages[last]
	if t.resumed {
		stage, spared = t.spareArrivals(ctx, stage)
	}
	revert := func(step Step) error { return t.site.revertPastLocks(ctx, step, record.Started) }
	for _, failure := range t.site.each(stage, revert) {
		if errors.Is(failure.Err, vcs.ErrNewerWork) {
			spared = append(spared, Spared{Path: failure.Step.Subject()})
		} else {
			failed = append(failed, failure)
		}
	}
	if len(failed) > 0 {
		return spared, failed
	}
	// Once an earlier stage is reverted, this one's paths may hold other trees: it must not run again.
	record.Stages, record.ends = record.Stages[:last], record.ends[:last+1]
	file, err := os.OpenFile(t.file(), os.O_WRONLY, 0)
	if err != nil {
		return spared, err
	}
	return spared, errors.Join(file.Truncate(record.ends[last]), file.Sync(), file.Close())
}

// spareArrivals takes out of a stage the new trees that the user has begun to work in, unless an
// earlier tree needs the place back.
func (t *Transaction) spareArrivals(ctx context.Context, stage Stage) (rest Stage, spared []Spared) {
	inUse := parallel.Map(t.site.Jobs, stage, func(step Step) bool {
		arrival, isArrival := step.(*Unshelve)
		if !isArrival {
			return false
		}
		obstacles, _ := arrival.Obstacles(ctx, t.site)
		return len(obstacles) > 0
	})
	for i, step := range stage {
		arrival, _ := step.(*Unshelve)
		switch {
		case !inUse[i]:
			rest = append(rest, step)
		case t.vacated(arrival.Path):
			rest, spared = append(rest, step), append(spared, Spared{Path: arrival.Path, Shelf: arrival.Shelf})
		default:
			spared = append(spared, Spared{Path: arrival.Path})
		}
	}
	return rest, spared
}

// vacated reports whether the change took a tree away from path, or from above or below it.
func (t *Transaction) vacated(path string) bool {
	return slices.ContainsFunc(slices.Concat(t.record.Stages...), func(step Step) bool {
		departure, isDeparture := step.(*Shelve)
		return isDeparture && overlap(departure.Path, path)
	})
}

// RunUnrecorded does steps that only bring the tool's own notes up to date, and leaves undo as it is.
func (s *Site) RunUnrecorded(ctx context.Context, stage Stage) error {
	if failed := s.each(stage, func(step Step) error { return step.Do(ctx, s) }); len(failed) > 0 {
		return failed
	}
	return nil
}

func (s *Site) each(stage Stage, do func(Step) error) StageError {
	var failed StageError
	for i, err := range parallel.Map(s.Jobs, stage, do) {
		if err != nil {
			failed = append(failed, StepError{Step: stage[i], Err: err})
		}
	}
	return failed
}
