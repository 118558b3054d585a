package stashes

import (
	"slices"
	"time"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/notefile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// A List has the newest stash first.
type List struct {
	Stashes []Stash `json:"stashes"`
}

// A Stash is what one command set aside.
type Stash struct {
	Message string    `json:"message"`
	Time    time.Time `json:"time"`
	// Parts are in path order.
	Parts []Part `json:"parts"`
}

// A Part is one repository's changes, as Git or as Bazaar.
type Part struct {
	ID state.ID `json:"id,omitempty"`
	// Place is where the repository was then.
	Place string     `json:"place"`
	Git   *git.Stash `json:"git,omitempty"`
	// Bazaar is the move that saved and discarded the changes.
	Bazaar *vcs.Move `json:"bazaar,omitempty"`
}

// Paths lists the files of the part.
func (p Part) Paths() []string {
	if p.Git != nil {
		return p.Git.Edits.Paths()
	}
	if p.Bazaar != nil && p.Bazaar.Saved != nil {
		return p.Bazaar.Saved.Paths
	}
	return nil
}

func (p Part) isDamaged() bool {
	return !state.IsPlace(p.Place) || p.Git == nil && (p.Bazaar == nil || p.Bazaar.Saved == nil)
}

// File is where the list lies in the state directory.
var File = notefile.File[List]{
	Name: "stashes.json", Format: 1, Mode: 0o600,
	IfDamaged: "move it away; each repository still has its part, which this lists: git scmproj run --root git for-each-ref refs/scmproj/stash/",
}

// Read returns a workspace's stashes.
func Read(dir state.Dir) ([]Stash, error) {
	list, err := File.Read(string(dir))
	for _, stash := range list.Stashes {
		if slices.ContainsFunc(stash.Parts, Part.isDamaged) {
			return nil, refusal.New(dir.Path(File.Name)+" is damaged: a stash lacks a place or its changes", File.IfDamaged)
		}
	}
	return list.Stashes, err
}

// Step returns the step that stores the stashes.
func Step(dir state.Dir, stashes []Stash) (journal.Step, error) {
	if len(stashes) == 0 {
		return journal.NewStateNote(dir, File, nil)
	}
	return journal.NewStateNote(dir, File, &List{stashes})
}
