package journal

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"time"

	"github.com/scmproj/git-scmproj/internal/atomicfile"
	"github.com/scmproj/git-scmproj/internal/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A Transaction is a change under way. It ends with Commit or Rollback.
type Transaction struct {
	// Watch, if set, hears of each step as it starts and as it ends.
	Watch func(Step) (ended func())

	site   *Site
	record *Record
}

// Begin starts a change. Nothing is written until a stage runs.
func (s *Site) Begin(command string) *Transaction {
	return &Transaction{site: s, record: &Record{Header: Header{Command: command, Started: time.Now().UTC()}}}
}

// Resume takes up the pending change that a killed command left, so that it can be rolled back.
func (s *Site) Resume(pending *Record) *Transaction { return &Transaction{site: s, record: pending} }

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

// Rollback reverts every stage, whether or not ctx has ended. It returns the steps that it left in
// place because they now hold newer work. After an error the journal stays, for another try.
func (t *Transaction) Rollback(ctx context.Context) (spared []Step, err error) {
	ctx = context.WithoutCancel(ctx)
	for len(t.record.Stages) > 0 {
		left, err := t.revertLastStage(ctx)
		if spared = append(spared, left...); err != nil {
			return spared, err
		}
	}
	return spared, os.RemoveAll(t.file())
}

func (t *Transaction) revertLastStage(ctx context.Context) (spared []Step, err error) {
	record, last := t.record, len(t.record.Stages)-1
	var failed StageError
	revert := func(step Step) error { return t.site.revertPastLocks(ctx, step, record.Started) }
	for _, failure := range t.site.each(record.Stages[last], revert) {
		if errors.Is(failure.Err, vcs.ErrNewerWork) {
			spared = append(spared, failure.Step)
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
