package journal

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// The log is a directory with a file for each operation. A file's name holds the operation's number
// and its standing, so that one rename changes either.
const logDir = "operations"

// lastOfFormat1 is the one record that format 1 kept. It counts as operation 1.
const lastOfFormat1 = "undo"

// An ID numbers a workspace's operations from 1. None is ever used twice.
type ID int

// A Standing says whether an operation is in force. It is the suffix of its file.
type Standing string

// The standings.
const (
	Done   Standing = ""
	Undone Standing = ".undone"
	// Abandoned is undone for good, since another operation came after the undo.
	Abandoned Standing = ".abandoned"
	// trimmed only keeps the number in use.
	trimmed Standing = ".trimmed"
)

// An Entry is an operation's place in the log.
type Entry struct {
	ID       ID
	Standing Standing

	file string
}

func newEntry(id ID, standing Standing) Entry {
	return Entry{ID: id, Standing: standing, file: fmt.Sprintf("%s/%06d%s", logDir, id, standing)}
}

// Log lists the operations, oldest first, and reads none of them.
func (s *Site) Log() ([]Entry, error) {
	entries, err := s.entries()
	return slices.DeleteFunc(entries, func(entry Entry) bool { return entry.Standing == trimmed }), err
}

func (s *Site) entries() ([]Entry, error) {
	listing, err := os.ReadDir(s.State.Path(logDir))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var entries []Entry
	if files.Exists(s.State.Path(lastOfFormat1)) {
		entries = append(entries, Entry{ID: 1, file: lastOfFormat1})
	}
	for _, file := range listing {
		digits, _, _ := strings.Cut(file.Name(), ".")
		id, _ := strconv.Atoi(digits)
		entry := newEntry(ID(id), Standing(file.Name()[len(digits):]))
		if entry.file == logDir+"/"+file.Name() && slices.Contains([]Standing{Done, Undone, Abandoned, trimmed}, entry.Standing) {
			entries = append(entries, entry)
		}
	}
	slices.SortStableFunc(entries, func(a, b Entry) int { return cmp.Compare(a.ID, b.ID) })
	return entries, nil
}

// Read returns an operation of the log.
func (s *Site) Read(entry Entry) (*Record, error) {
	record, err := s.read(entry.file)
	if record == nil {
		return nil, cmp.Or(err, fmt.Errorf("another command has just changed operation %d", entry.ID))
	}
	if record.size() == 0 {
		return nil, refusal.New(s.State.Path(entry.file)+" is empty", ifDamaged)
	}
	record.Entry = entry
	return record, nil
}

// History reads every operation, oldest first.
func (s *Site) History() ([]*Record, error) {
	entries, err := s.Log()
	if err != nil {
		return nil, err
	}
	records := make([]*Record, len(entries))
	for i, entry := range entries {
		if records[i], err = s.Read(entry); err != nil {
			return nil, err
		}
	}
	return records, nil
}

// enterInLog makes the pending journal the newest operation.
func (s *Site) enterInLog(record *Record) error {
	entries, err := s.entries()
	if err != nil {
		return err
	}
	if record.Reversible() {
		if err := s.abandon(entries); err != nil {
			return err
		}
	}
	id := ID(1)
	if len(entries) > 0 {
		id += entries[len(entries)-1].ID
	}
	record.Entry = newEntry(id, Done)
	if err := s.moveToLog(pendingFile, record.Entry); err != nil {
		return err
	}
	files.SyncDir(string(s.State))
	return nil
}

// abandon makes every undone operation Abandoned. It starts with the newest, so that a kill cannot leave a gap in what redo runs.
func (s *Site) abandon(entries []Entry) error {
	for _, entry := range slices.Backward(entries) {
		if entry.Standing != Undone {
			continue
		}
		if err := s.moveToLog(entry.file, newEntry(entry.ID, Abandoned)); err != nil {
			return err
		}
	}
	return nil
}

// Newest returns the id of the last operation, or 0.
func (s *Site) Newest() (ID, error) {
	entries, err := s.entries()
	if len(entries) == 0 {
		return 0, err
	}
	return entries[len(entries)-1].ID, err
}

// AbandonAfter takes the later operations out of undo's way. Between them they must have changed nothing.
func (s *Site) AbandonAfter(id ID) error {
	entries, err := s.Log()
	for _, entry := range slices.Backward(entries) {
		if entry.ID > id && err == nil {
			err = s.setStanding(entry.ID, Abandoned)
		}
	}
	return err
}

func (s *Site) setStanding(id ID, standing Standing) error {
	entries, err := s.Log()
	i := slices.IndexFunc(entries, func(entry Entry) bool { return entry.ID == id })
	if i < 0 || entries[i].Standing == standing {
		return err
	}
	return s.moveToLog(entries[i].file, newEntry(id, standing))
}

func (s *Site) moveToLog(file string, entry Entry) error {
	if err := s.State.Upgrade(); err != nil {
		return err
	}
	if err := s.StateDoor().Rename(file, s.StateDoor(), entry.file); err != nil {
		return err
	}
	files.SyncDir(s.State.Path(logDir))
	return nil
}

// Trim deletes the operation last and all before it.
func (s *Site) Trim(last ID) error {
	entries, err := s.entries()
	if err != nil {
		return err
	}
	// Redo cannot pass over an operation that is gone.
	if slices.ContainsFunc(entries, func(entry Entry) bool { return entry.ID <= last && entry.Standing == Undone }) {
		if err := s.abandon(entries); err != nil {
			return err
		}
		return s.Trim(last)
	}
	for _, entry := range entries {
		switch {
		case entry.ID < last:
			err = s.StateDoor().Remove(entry.file)
		case entry.ID == last:
			mark := newEntry(last, trimmed)
			if err = s.moveToLog(entry.file, mark); err == nil {
				err = s.StateDoor().Replace(mark.file, nil, journalMode)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}
