package journal

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// The record of a change under way, and that of the last one finished.
const (
	pendingFile = "journal"
	undoFile    = "undo"
)

// A Record is a journal as it was read. On disk it is a line of JSON for the header, then one per stage.
type Record struct {
	Header
	Stages []Stage

	// ends holds the file's length after the header, and after each stage.
	ends []int64
}

// A Header says which command wrote a journal, and when.
type Header struct {
	Command string    `json:"command"`
	Started time.Time `json:"started"`
}

type storedStep struct {
	Kind string          `json:"kind"`
	Step json.RawMessage `json:"step"`
}

// Pending returns the record of a change that has begun and not ended, or nil.
func (s *Site) Pending() (*Record, error) { return s.read(pendingFile) }

// Last returns the record that undo would revert, or nil.
func (s *Site) Last() (*Record, error) { return s.read(undoFile) }

// ForgetLast drops the record that undo would revert.
func (s *Site) ForgetLast() error { return os.RemoveAll(s.State.Path(undoFile)) }

func (s *Site) read(name string) (*Record, error) {
	data, err := os.ReadFile(s.State.Path(name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	record := &Record{}
	var end int64
	for line := range bytes.Lines(data) {
		// A line that a crash cut short describes steps that never began.
		if !bytes.HasSuffix(line, []byte("\n")) {
			break
		}
		if err := s.readLine(record, line); err != nil {
			return nil, refusal.New(fmt.Sprintf("%s:%d: %v", s.State.Path(name), len(record.ends)+1, err),
				"if a later release wrote it, upgrade git-scmproj; else move that file away and run: git scmproj doctor")
		}
		end += int64(len(line))
		record.ends = append(record.ends, end)
	}
	return record, nil
}

func (s *Site) readLine(record *Record, line []byte) error {
	if len(record.ends) == 0 {
		return json.Unmarshal(line, &record.Header)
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
		if err := json.Unmarshal(entry.Step, stage[i]); err != nil {
			return err
		}
		if path := stage[i].Subject(); !filepath.IsLocal(path) {
			return fmt.Errorf("%q is outside the workspace", path)
		}
	}
	record.Stages = append(record.Stages, stage)
	return nil
}

func encodeStage(stage Stage) ([]byte, error) {
	stored := make([]storedStep, len(stage))
	for i, step := range stage {
		data, err := json.Marshal(step)
		if err != nil {
			return nil, err
		}
		stored[i] = storedStep{Kind: step.Kind(), Step: data}
	}
	line, err := json.Marshal(stored)
	return append(line, '\n'), err
}
