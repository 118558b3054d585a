package journal

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"time"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/exactjson"
)

// pendingFile holds the record of the operation under way.
const pendingFile = "journal"

// A Record is one operation as it was read. On disk it is a line of JSON for the heading, then one per stage.
type Record struct {
	heading
	Stages []Stage
	// The Entry is zero until the operation is in the log.
	Entry

	// ends holds the file's length after the heading, and after each stage.
	ends []int64
	// finished counts the stages before the last checkpoint.
	finished int
}

// A Header says which command wrote a journal, and when.
type Header struct {
	Command string    `json:"command"`
	Started time.Time `json:"started"`
}

// Name is for messages, after "the".
func (h Header) Name() string { return h.Command + " of " + h.Started.Local().Format(time.DateTime) }

type heading struct {
	Header
	// Permanent is set for an operation that undo stops at.
	Permanent bool `json:"permanent,omitempty"`
	// Replay is set in a journal that undoes or redoes an operation of the log.
	Replay *Replay `json:"replay,omitempty"`
}

// A Replay is an undo or a redo.
type Replay struct {
	Of      ID        `json:"of"`
	Undo    bool      `json:"undo,omitempty"`
	Started time.Time `json:"started"`
}

type storedStep struct {
	Kind string          `json:"kind"`
	Step json.RawMessage `json:"step"`
}

// Name is for messages, after "the": "pull of TIME", or for a replay "undo of the pull of TIME".
func (r *Record) Name() string {
	switch {
	case r.Replay == nil:
		return r.Header.Name()
	case r.Replay.Undo:
		return "undo of the " + r.Header.Name()
	default:
		return "redo of the " + r.Header.Name()
	}
}

// IsUndo reports whether the record is that of an undo, which a repair finishes. Any other it rolls back.
func (r *Record) IsUndo() bool { return r.Replay != nil && r.Replay.Undo }

// Steps lists the steps in the order in which they ran.
func (r *Record) Steps() []Step { return slices.Concat(r.Stages...) }

// Reversible reports whether the operation changed anything that undo could put back. A push did not.
func (r *Record) Reversible() bool {
	return slices.ContainsFunc(r.Steps(), func(step Step) bool { return step.Reach() != Notes && step.Reach() != Elsewhere })
}

// Pending returns the record of an operation that has begun and not ended, or nil.
func (s *Site) Pending() (*Record, error) { return s.read(pendingFile) }

const ifDamaged = "if a later release wrote it, upgrade git-scmproj; else move that file away and run: git scmproj doctor"

func (s *Site) read(name string) (*Record, error) {
	data, err := os.ReadFile(s.State.Path(name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	record, number := &Record{}, 0
	for line := range bytes.Lines(data) {
		// A line that a crash cut short describes steps that never began.
		if !bytes.HasSuffix(line, []byte("\n")) {
			break
		}
		number++
		if err := s.readLine(record, line); err != nil {
			return nil, refusal.New(fmt.Sprintf("%s:%d: %v", s.State.Path(name), number, err), ifDamaged)
		}
	}
	return record, nil
}

func (s *Site) readLine(record *Record, line []byte) error {
	if len(record.ends) == 0 {
		record.ends = []int64{int64(len(line))}
		return json.Unmarshal(line, &record.heading)
	}
	var stored []storedStep
	if err := json.Unmarshal(line, &stored); err != nil {
		return err
	}
	stage := make(Stage, len(stored))
	for i, entry := range stored {
		if stage[i] = s.newStep(entry.Kind); stage[i] == nil {
			return fmt.Errorf("unknown kind of step %q", entry.Kind)
		}
		if err := exactjson.Unmarshal(entry.Step, stage[i]); err != nil {
			return err
		}
		if err := validate(stage[i]); err != nil {
			return err
		}
	}
	record.note(stage, len(line))
	return nil
}

// note adds a stage, or with no steps a checkpoint, whose line has that length.
func (r *Record) note(stage Stage, length int) {
	end := r.size() + int64(length)
	if len(stage) == 0 {
		r.finished, r.ends[len(r.ends)-1] = len(r.Stages), end
		return
	}
	r.Stages, r.ends = append(r.Stages, stage), append(r.ends, end)
}

func (r *Record) size() int64 {
	if len(r.ends) == 0 {
		return 0
	}
	return r.ends[len(r.ends)-1]
}

func encodeStage(stage Stage) ([]byte, error) {
	stored := make([]storedStep, len(stage))
	for i, step := range stage {
		if err := validate(step); err != nil {
			return nil, err
		}
		data, err := exactjson.Marshal(step)
		if err != nil {
			return nil, err
		}
		stored[i] = storedStep{Kind: step.Kind(), Step: data}
	}
	line, err := json.Marshal(stored)
	return append(line, '\n'), err
}

// newStep returns an empty step of that kind, or nil.
func (s *Site) newStep(kind string) Step {
	for _, step := range []Step{&Move{}, &SetBaseline{}, &MoveOut{}, &MoveIn{}, &Write{}, &Repoint{}, &Inventory{}, &Rebranch{}, &Commit{}, &Push{}, &Note{}, &StateNote{}, &Gitlinks{}, &Bookmark{}} {
		if step.Kind() == kind {
			return step
		}
	}
	for _, build := range s.Kinds {
		if step := build(); step.Kind() == kind {
			return step
		}
	}
	return nil
}
