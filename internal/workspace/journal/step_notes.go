package journal

import (
	"bytes"
	"context"
	"io/fs"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/notefile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// SetBaseline replaces the baseline of a component, and the remotes that it names.
type SetBaseline struct {
	Unopposed
	Path string         `json:"path"`
	Old  state.Baseline `json:"old"`
	New  state.Baseline `json:"new"`
}

// Kind implements Step.
func (*SetBaseline) Kind() string { return "remember" }

// Subject implements Step.
func (b *SetBaseline) Subject() string { return b.Path }

// Reach implements Step.
func (*SetBaseline) Reach() Reach { return Notes }

// Do implements Step.
func (b *SetBaseline) Do(ctx context.Context, site *Site) error {
	return site.IfPresent(b.Path, func(repo vcs.Repository) error { return replaceBaseline(ctx, repo, b.Old, b.New) })
}

func replaceBaseline(ctx context.Context, repo vcs.Repository, was, now state.Baseline) error {
	if was.Remotes != now.Remotes {
		if err := repo.UseRemotes(ctx, was.Remotes, now.Remotes); err != nil {
			return err
		}
	}
	return state.WriteBaseline(repo.ControlDir(), now)
}

// Revert implements Step. What a later snapshot recorded stays.
func (b *SetBaseline) Revert(ctx context.Context, site *Site) error {
	return site.IfPresent(b.Path, func(repo vcs.Repository) error {
		baseline, err := state.ReadBaseline(repo.ControlDir())
		if err != nil || !baseline.Equal(b.New) {
			return err
		}
		return replaceBaseline(ctx, repo, b.New, b.Old)
	})
}

// Inventory changes some paths of the inventory. Old and New have the same paths.
type Inventory struct {
	Unopposed
	Old state.Inventory `json:"old"`
	New state.Inventory `json:"new"`
}

// Kind implements Step.
func (*Inventory) Kind() string { return "inventory" }

// Subject implements Step.
func (*Inventory) Subject() string { return "." }

// Reach implements Step.
func (*Inventory) Reach() Reach { return Notes }

// Do implements Step.
func (i *Inventory) Do(_ context.Context, site *Site) error { return site.State.ChangeInventory(i.New) }

// Revert implements Step.
func (i *Inventory) Revert(_ context.Context, site *Site) error {
	return site.State.ChangeInventory(i.Old)
}

// Note replaces a file that the tool keeps in a repository's control directory, at the user's word.
type Note struct {
	Unopposed
	Path string `json:"path"`
	Name string `json:"name"`
	// Old and New are empty where there is no file.
	Old []byte `json:"old,omitempty"`
	New []byte `json:"new,omitempty"`
}

// Kind implements Step.
func (*Note) Kind() string { return "note" }

// Subject implements Step.
func (n *Note) Subject() string { return n.Path }

// Reach implements Step.
func (*Note) Reach() Reach { return Settings }

// Do implements Step.
func (n *Note) Do(_ context.Context, site *Site) error { return n.replace(site, n.Old, n.New) }

// Revert implements Step.
func (n *Note) Revert(_ context.Context, site *Site) error { return n.replace(site, n.New, n.Old) }

func (n *Note) replace(site *Site, from, to []byte) error {
	return site.IfPresent(n.Path, func(repo vcs.Repository) error {
		return replaceNote(files.Door{Root: repo.ControlDir()}, n.Name, from, to, 0o666)
	})
}

// replaceNote leaves a file that has been changed since.
func replaceNote(door files.Door, name string, from, to []byte, mode fs.FileMode) error {
	switch now, _ := files.Read(door.Name(name)); {
	case !bytes.Equal(now, from):
		return nil
	case len(to) == 0:
		return door.Remove(name)
	default:
		return door.ReplaceDurably(name, to, mode)
	}
}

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
