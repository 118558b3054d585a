package journal

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/notefile"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// StateNote replaces a note in the state directory. Like a Note, it leaves one that has been changed since.
type StateNote struct {
	Unopposed
	Name string `json:"name"`
	// Old and New are empty where there is no file.
	Old []byte `json:"old,omitempty"`
	New []byte `json:"new,omitempty"`
}

// NewStateNote returns the step that gives a note the content, or with nil removes it.
func NewStateNote[T any](dir state.Dir, file notefile.File[T], content *T) (step *StateNote, err error) {
	step = &StateNote{Name: file.Name}
	if step.Old, err = files.Read(dir.Path(file.Name)); err != nil && !files.IsAbsent(err) {
		return nil, err
	}
	if content == nil {
		return step, nil
	}
	step.New, err = file.Encode(*content)
	return step, err
}

// Kind implements Step.
func (*StateNote) Kind() string { return "state-note" }

// Subject implements Step.
func (*StateNote) Subject() string { return "." }

// Reach implements Step.
func (*StateNote) Reach() Reach { return Settings }

// Do implements Step.
func (n *StateNote) Do(_ context.Context, site *Site) error {
	return replaceNote(site.StateDoor(), n.Name, n.Old, n.New, journalMode)
}

// Revert implements Step.
func (n *StateNote) Revert(_ context.Context, site *Site) error {
	return replaceNote(site.StateDoor(), n.Name, n.New, n.Old, journalMode)
}
