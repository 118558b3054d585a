package engine

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// Operation is one command that may change the workspace.
type Operation struct {
	// Command is the name that history shows.
	Command string
	// DryRun takes no lock and records nothing.
	DryRun bool
	// Permanent marks an operation that cannot be taken back, as a clone cannot.
	Permanent bool
	// Replans lets the command start over if the user changed what it had planned on. It must then read
	// all that it needs anew.
	Replans bool
}

// Operate runs do under the workspace's lock, and enters all that it changes in the log as one
// operation, even if it then fails.
func (w *Writer) Operate(ctx context.Context, operation Operation, do func() error) error {
	return w.Locked(ctx, operation.DryRun, func() error {
		if operation.DryRun {
			return do()
		}
		w.operation = w.Site().Begin(operation.Command, operation.Permanent)
		defer func() { w.operation = nil }()
		plans := 1
		if operation.Replans {
			plans = maxPlans
		}
		err := w.planUntilCurrent(plans, do)
		w.hasChanged = w.hasChanged || !w.operation.IsEmpty()
		if failure := w.operation.End(); failure != nil {
			// What is done stays done. The journal has all of it, and the next repair enters it in the log.
			w.Warn("the history could not be written: " + failure.Error() + "\nonce that is fixed: git scmproj doctor --fix")
		}
		return err
	})
}

var errNoOperation = errors.New("a change was attempted outside of any operation")

// IsRecording reports whether an operation is under way.
func (w *Writer) IsRecording() bool { return w.operation != nil }

// Record adds to the operation a step that has been done.
func (w *Writer) Record(step journal.Step) error {
	if w.operation == nil {
		return errNoOperation
	}
	return w.operation.Add(step)
}

// RecordCommit calls commit, which stages or commits in the repository at path, and records what that
// did. The message is the commit's, if it makes one.
func (w *Writer) RecordCommit(ctx context.Context, path string, repo vcs.Recorder, message string, commit func() error) error {
	recording, err := repo.Observe(ctx, commit)
	if recording.IsEmpty() {
		return err
	}
	title, _, _ := strings.Cut(strings.TrimSpace(message), "\n")
	return cmp.Or(err, w.Record(&journal.Commit{Path: w.Place(path), Recording: recording, Title: strings.TrimSpace(title)}))
}

// RecordNote calls write, and records what that did to one of the tool's files in a repository's
// control directory.
func (w *Writer) RecordNote(repo vcs.Repository, name string, write func() error) error {
	note := &journal.Note{Path: relpath.Between(w.Top, repo.Dir()), Name: name}
	if !filepath.IsLocal(note.Path) {
		return write()
	}
	file := filepath.Join(repo.ControlDir(), name)
	note.Old, _ = files.Read(file)
	err := write()
	if note.New, _ = files.Read(file); bytes.Equal(note.Old, note.New) {
		return err
	}
	return cmp.Or(err, w.Record(note))
}

// StartOver enters what has been done so far in the log, and makes the rest of the command an operation of its own.
func (w *Writer) StartOver() error {
	if w.operation == nil || w.operation.IsEmpty() {
		return nil
	}
	if err := w.operation.End(); err != nil {
		return err
	}
	w.operation, w.hasChanged = w.Site().Begin(w.operation.Command(), false), true
	return nil
}
