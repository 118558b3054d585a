package journal

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// The journal may hold the user's files, and URLs with passwords.
const journalMode = 0o600

// A Transaction is an operation under way. Each change in it ends with Checkpoint or Rollback, and the
// whole with End.
type Transaction struct {
	// Watch, if set, hears of each step as it starts and as it ends.
	Watch func(Step) (ended func())

	site   *Site
	record *Record
	// resumed is set when the user may have worked in the half-changed workspace.
	resumed bool
	// isHalfDone is set while a kill would leave something to repair.
	isHalfDone bool
	// unsynced is set while steps that are done may not be on disk.
	unsynced bool
	// isNameSynced is set once the directory that lists the journal has been synced.
	isNameSynced bool
	// wasCancelled is set if the context ended while a stage ran.
	wasCancelled bool
	// notBegun holds the steps of the last stage that are known not to have run. They are not reverted,
	// since whatever looks like their result is the user's.
	notBegun sync.Map
	// played holds the stages of the operation that is undone or redone, and outcome how that leaves it.
	played  []Stage
	outcome Standing
}

// Begin starts an operation. Nothing is written until a stage runs.
func (s *Site) Begin(command string, permanent bool) *Transaction {
	header := Header{Command: command, Started: time.Now().UTC()}
	return &Transaction{site: s, record: &Record{heading: heading{Header: header, Permanent: permanent}}}
}

// Resume takes up the operation that a killed command left, so that it can be rolled back.
func (s *Site) Resume(pending *Record) *Transaction {
	return &Transaction{site: s, record: pending, resumed: true, isHalfDone: true}
}

// Command is the name that history shows.
func (t *Transaction) Command() string { return t.record.Command }

// IsEmpty reports whether the operation has changed nothing so far.
func (t *Transaction) IsEmpty() bool { return len(t.record.Stages) == 0 }

// ConvertsSubmodules reports whether a step of the transaction does.
func (t *Transaction) ConvertsSubmodules() bool {
	return slices.ContainsFunc(slices.Concat(t.record.Steps(), slices.Concat(t.played...)), func(step Step) bool {
		converter, ok := step.(Converter)
		return ok && converter.ConvertsSubmodules()
	})
}

// IsHalfDone reports whether a change has begun, and is neither finished nor rolled back.
func (t *Transaction) IsHalfDone() bool { return t.isHalfDone }

// Run writes a stage down, then does its steps. If some fail, the error is a StageError.
func (t *Transaction) Run(ctx context.Context, stage Stage) error {
	if len(stage) == 0 {
		return nil
	}
	if t.record.Replay == nil {
		_ = t.site.each(stage, func(step Step) error {
			if observer, looks := step.(observer); looks && ctx.Err() == nil {
				observer.observe(ctx, t.site)
			}
			return nil
		})
	}
	if err := context.Cause(ctx); err != nil {
		return err
	}
	t.isHalfDone = true
	if err := t.writeDown(true, stage); err != nil {
		return err
	}
	failed := t.site.each(stage, func(step Step) error {
		if err := context.Cause(ctx); err != nil {
			t.notBegun.Store(step, true)
			return err
		}
		if t.Watch != nil {
			defer t.Watch(step)()
		}
		err := step.Do(t.site.State.Roster().Enrolling(ctx), t.site)
		if vcs.IsOutdated(err) {
			t.notBegun.Store(step, true)
		}
		return err
	})
	if err := context.Cause(ctx); err != nil {
		t.wasCancelled = true
		return err
	}
	if len(failed) > 0 {
		return failed
	}
	return nil
}

// Checkpoint ends a change: no rollback takes back the stages so far.
func (t *Transaction) Checkpoint() error {
	if len(t.record.Stages) > t.record.finished {
		if err := t.writeDown(false, nil); err != nil {
			return err
		}
	}
	t.isHalfDone = false
	return nil
}

// Add records a step that has been done, and whose outcome could not be known before: a commit or a
// push. It is a change of its own, so only undo takes it back, and never a repair.
func (t *Transaction) Add(step Step) error {
	t.unsynced = true
	return t.writeDown(false, Stage{step}, nil)
}

// writeDown adds stages to the journal. One with no steps is a checkpoint.
func (t *Transaction) writeDown(durably bool, stages ...Stage) error {
	record, data, err := t.extended(stages)
	if err == nil {
		err = t.write(data, durably)
	}
	if err == nil {
		*t.record = record
	}
	return err
}

// writeWhole starts the journal of an undo with every stage or none: a repair would take the stages
// that it lacks for reverted.
func (t *Transaction) writeWhole() error {
	record, data, err := t.extended(t.played)
	if err == nil {
		err = t.site.StateDoor().ReplaceDurably(pendingFile, data, journalMode)
	}
	if err == nil {
		*t.record, t.isNameSynced = record, true
	}
	return err
}

// extended returns the record with more stages, and the lines that its file lacks.
func (t *Transaction) extended(stages []Stage) (record Record, data []byte, err error) {
	record = *t.record
	if data, err = t.headingLine(&record); err != nil {
		return record, nil, err
	}
	if len(stages) > 0 && len(stages[0]) == 0 {
		// A checkpoint alone changes the last end in place, and the record must stay as it is if the write fails.
		record.ends = slices.Clone(record.ends)
	}
	for _, stage := range stages {
		line, err := encodeStage(stage)
		if err != nil {
			return record, nil, err
		}
		data = append(data, line...)
		record.note(stage, len(line))
	}
	return record, data, nil
}

// headingLine returns the heading's line, if the journal has none yet.
func (t *Transaction) headingLine(record *Record) ([]byte, error) {
	if record.size() > 0 {
		return nil, nil
	}
	// An earlier release would take a checkpoint or an undo for something else.
	if err := t.site.State.Upgrade(); err != nil {
		return nil, err
	}
	line, err := json.Marshal(record.heading)
	record.ends = []int64{int64(len(line) + 1)}
	return append(line, '\n'), err
}

func (t *Transaction) write(data []byte, durably bool) error {
	file, err := t.site.StateDoor().OpenFile(pendingFile, os.O_WRONLY|os.O_CREATE, journalMode)
	if err != nil {
		return err
	}
	start := t.record.size()
	if _, err = file.WriteAt(data, start); err == nil && durably {
		err = file.Sync()
	}
	if err != nil {
		_ = file.Truncate(start)
	}
	if durably && !t.isNameSynced {
		files.SyncDir(string(t.site.State))
		t.isNameSynced = true
	}
	return errors.Join(err, file.Close())
}

// cut shortens the journal to what the record holds, and makes sure that it is on disk.
func (t *Transaction) cut() error {
	file, err := t.site.StateDoor().OpenFile(pendingFile, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(file.Truncate(t.record.size()), file.Sync(), file.Close())
}

// End enters the operation in the log, unless it changed nothing. Until then a kill still counts as an
// interruption. A change that could not be rolled back stays in the journal, for another try.
func (t *Transaction) End() error {
	switch replay := t.record.Replay; {
	case t.isHalfDone:
		return nil
	case replay != nil:
		if err := t.site.setStanding(replay.Of, t.outcome); err != nil {
			return err
		}
	case !t.IsEmpty():
		if t.unsynced || t.resumed {
			if err := t.cut(); err != nil {
				return err
			}
		}
		return t.site.enterInLog(t.record)
	case t.record.size() == 0 && !t.resumed && !t.isNameSynced:
		return nil
	}
	if err := t.site.StateDoor().RemoveAll(pendingFile); err != nil {
		return err
	}
	files.SyncDir(string(t.site.State))
	return nil
}

// RunUnrecorded does steps that only bring the tool's own notes up to date, which is no operation.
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
