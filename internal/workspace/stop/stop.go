package stop

import (
	"cmp"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/notefile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// A Command is one that can stop.
type Command string

// The commands.
const (
	Rebase     Command = "rebase"
	Merge      Command = "merge"
	Revert     Command = "revert"
	CherryPick Command = "cherry-pick"
)

// A Note is a command under way.
type Note struct {
	Intent
	// After is the newest operation of the log that came before the command.
	After journal.ID `json:"after"`
	// Settled holds the user's resolutions, by repository and vcs.Halt's key.
	Settled map[state.ID]map[string]vcs.Resolution `json:"settled,omitempty"`
	// Trees are those that the stop has moved or written to, outer ones first. Between two stops there are none.
	Trees []Tree `json:"trees,omitempty"`
	// IsOver marks a note that only waits to be deleted.
	IsOver bool `json:"over,omitempty"`
}

// An Intent is what the user asked for, with each name looked up.
type Intent struct {
	Command Command `json:"command"`
	// Project is the place of the project that it acts on, and Head where that was.
	Project string       `json:"project"`
	Head    vcs.Position `json:"head"`
	// Name is for messages.
	Name string `json:"name"`

	// Other is what a rebase or a merge brings in. A rebase starts after Fork, if that is set.
	Other vcs.Revision `json:"other,omitempty"`
	Fork  vcs.Revision `json:"fork,omitempty"`
	// Message and NoFastForward are for a merge.
	Message       string `json:"message,omitempty"`
	NoFastForward bool   `json:"noFastForward,omitempty"`
	// Also holds what others have pushed to the components' branches of the topic.
	Also map[state.ID]vcs.Addition `json:"also,omitempty"`
	// TakesWork is set if what comes in becomes the work of the root's branch.
	TakesWork bool `json:"takesWork,omitempty"`

	// Picks are what a revert or a cherry-pick commits, in order.
	Picks []Pick `json:"picks,omitempty"`
	// NotesOrigin says in each message which commit was picked.
	NotesOrigin bool `json:"notesOrigin,omitempty"`
}

// A Pick is a commit, with the parent against which its change is taken.
type Pick struct {
	Commit vcs.Revision `json:"commit"`
	Parent vcs.Revision `json:"parent,omitempty"`
}

// A Tree is one that a stop has taken from where it Was to a detached HEAD At a commit.
type Tree struct {
	ID    state.ID     `json:"id,omitempty"`
	Place string       `json:"place"`
	Was   vcs.Position `json:"was"`
	At    vcs.Revision `json:"at"`
	// Rescue is the branch that names the commits of a detached HEAD until the tree is back there.
	Rescue string `json:"rescue,omitempty"`
	// Halt is nil for a tree that only keeps up with the others.
	Halt       *vcs.Halt       `json:"halt,omitempty"`
	Submodules meta.Submodules `json:"submodules,omitzero"`
}

// File is where the note lies in the state directory.
var File = notefile.File[Note]{
	Name: "stopped.json", Format: 1, Mode: 0o600, IfDamaged: "move it away, then go back to your branch: git scmproj switch --force BRANCH",
}

// Read returns the command that is under way in a workspace, or nil.
func Read(dir state.Dir) (*Note, error) {
	note, err := File.Read(string(dir))
	if err != nil || note.Command == "" || note.IsOver {
		return nil, err
	}
	if note.IsDamaged() {
		return nil, refusal.New(dir.Path(File.Name)+" is damaged: it names an unknown command, or a path outside the workspace", File.IfDamaged)
	}
	return &note, nil
}

// IsDamaged reports whether a note that was read cannot be one of ours.
func (n *Note) IsDamaged() bool {
	return !slices.Contains([]Command{Rebase, Merge, Revert, CherryPick}, n.Command) ||
		slices.ContainsFunc(n.Trees, func(tree Tree) bool { return !state.IsPlace(tree.Place) })
}

// Settle adds a resolution to what the user has made of the same halt before.
func (n *Note) Settle(id state.ID, key string, resolution vcs.Resolution) {
	if n.Settled == nil {
		n.Settled = map[state.ID]map[string]vcs.Resolution{}
	}
	if n.Settled[id] == nil {
		n.Settled[id] = map[string]vcs.Resolution{}
	}
	earlier := n.Settled[id][key]
	all := vcs.Resolution{Files: map[string]string{}, Message: cmp.Or(resolution.Message, earlier.Message)}
	maps.Copy(all.Files, earlier.Files)
	maps.Copy(all.Files, resolution.Files)
	n.Settled[id][key] = all
}

// WaysOut says what the user can type.
func (c Command) WaysOut() string {
	return "continue: git scmproj " + string(c) + " --continue\nor put everything back: git scmproj " + string(c) + " --abort"
}

// Refusal is for any command that has to wait until this one has ended.
func (n *Note) Refusal() error {
	return refusal.New(refusal.NothingChanged+vcs.SayUnderway(string(n.Command)), "resolve and stage its conflicts, then "+n.Command.WaysOut())
}
