package engine

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/text/textdiff"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A Result says what a Request did, or in a dry run would do.
type Result struct {
	DryRun bool `json:"dryRun"`
	// Actions are in path order, and leave out the components to which nothing happened.
	Actions []Action     `json:"actions"`
	Files   []FileChange `json:"files"`
	// Selected counts the components that took part.
	Selected int `json:"selected"`
	// Untold says, in a sentence each, what a dry run cannot tell.
	Untold []string `json:"untold,omitempty"`
	// Remarks say, in a sentence each, what an undo or a redo did outside the workspace.
	Remarks []string `json:"-"`
}

// NewResult returns the Result of a command which has done nothing yet.
func NewResult(dryRun bool) *Result {
	return &Result{DryRun: dryRun, Actions: []Action{}, Files: []FileChange{}}
}

// An Action is what happened to one component, or to the root, whose path is ".".
type Action struct {
	ID   workspace.ID `json:"-"`
	Name string       `json:"name"`
	Path string       `json:"path"`
	Kind ActionKind   `json:"action"`
	// From is empty for a tree that was not there, and To when a dry run cannot tell.
	From   vcs.Revision `json:"from"`
	To     vcs.Revision `json:"to"`
	Branch string       `json:"branch"`
	// OldBranch is the one that the tree was on.
	OldBranch string `json:"-"`
	// WasAdded is set when undo parks a tree that the operation had brought.
	WasAdded bool `json:"-"`
	// OldPin and NewPin differ when the Request changed the snapshot.
	OldPin vcs.Revision `json:"oldPin,omitempty"`
	NewPin vcs.Revision `json:"newPin,omitempty"`
	// Version is the resolved one, and OldVersion the one before, for a component that has versions.
	Version    string `json:"version,omitempty"`
	OldVersion string `json:"oldVersion,omitempty"`
	// Patches counts the commits that the pin has on top of Version.
	Patches int `json:"patches,omitempty"`
	// OldPath is set when the directory moved, and URL when the origin was repointed.
	OldPath string `json:"oldPath,omitempty"`
	URL     string `json:"url,omitempty"`
	// Unknown is set when a dry run could not see whether the component is a subproject, or what that lists.
	Unknown bool `json:"unknown,omitempty"`
	// Notes tell the user where their work is.
	Notes []string `json:"notes,omitempty"`
}

// An ActionKind is the main thing that happened to a component.
type ActionKind string

// The kinds of Action.
const (
	Cloned    ActionKind = "cloned"
	Returned  ActionKind = "returned"
	Adopted   ActionKind = "adopted"
	Moved     ActionKind = "moved"
	Rebased   ActionKind = "rebased"
	Merged    ActionKind = "merged"
	Kept      ActionKind = "kept"
	Relocated ActionKind = "relocated"
	Repointed ActionKind = "repointed"
	Pinned    ActionKind = "pinned"
	Parked    ActionKind = "parked"
	Left      ActionKind = "left"
	// Committed and Uncommitted are what redo and undo do with a commit.
	Committed   ActionKind = "committed"
	Uncommitted ActionKind = "uncommitted"
	// Unfetched is a dry run's word for a component that has to fetch before more can be said.
	Unfetched ActionKind = "unfetched"
	// Fetched is Download's word for a component that got something.
	Fetched ActionKind = "fetched"
)

// A FileChange is a file that a command writes. Old and New are nil where there is no file.
type FileChange struct {
	Path string `json:"path"`
	Old  []byte `json:"-"`
	New  []byte `json:"-"`
	// Diff is the change as a unified diff.
	Diff string `json:"diff"`

	executable *bool
	// gitlinkIn is workspace.Rewrite's GitlinkIn.
	gitlinkIn string
}

// EndOf returns where a component that was checked out before the request is after it, or in a dry run would
// be. It reports false for one that has left its path, and where a dry run cannot tell.
func (r *Result) EndOf(ctx context.Context, c *workspace.Component) (vcs.Position, bool) {
	i := slices.IndexFunc(r.Actions, func(action Action) bool { return action.ID == c.ID })
	if i < 0 || r.Actions[i].Kind == Left {
		at, err := c.Repo.Position(ctx)
		return at, err == nil
	}
	action := r.Actions[i]
	isThere := action.OldPath == "" && action.To != "" && action.Kind != Unfetched && action.Kind != Cloned
	return vcs.Position{Revision: action.To, Branch: action.Branch}, isThere
}

// JoinKind is the kind of action for a rebase, or else a merge.
func JoinKind(rebased bool) ActionKind {
	if rebased {
		return Rebased
	}
	return Merged
}

// NewFileChange describes the writing of a file, by its path from the root.
func NewFileChange(file string, before, after []byte) FileChange {
	return FileChange{Path: file, Old: before, New: after, Diff: textdiff.Unified(file, before, after)}
}

// MovedAny reports whether a command did more than leave components alone.
func (r *Result) MovedAny() bool {
	return slices.ContainsFunc(r.Actions, func(action Action) bool { return action.Kind != Kept })
}

// MovedPins reports whether a command has left new pins for the user to commit.
func (r *Result) MovedPins() bool {
	return slices.ContainsFunc(r.Actions, func(action Action) bool { return action.NewPin != action.OldPin })
}
