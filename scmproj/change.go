package scmproj

import (
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A Change is what a call did to one component, or to the root, whose path is ".".
type Change struct {
	Name, Path string
	// Action is the word that the command's JSON has, such as "cloned", "moved", "rebased" or "parked".
	Action string
	// From is empty for a component that arrived, and To for one that was dropped.
	From, To snapshot.Revision
	// Branch is the one that it is on now. It is empty on a detached HEAD.
	Branch string
	// OldPin and NewPin differ when the call changed the snapshot.
	OldPin, NewPin snapshot.Revision
	// Notes say where the user's work is now.
	Notes []string
}

// A Commit is one entry of a log.
type Commit struct {
	Revision snapshot.Revision
	Subject  string
}

func changesOf(result *engine.Result) []Change {
	if result == nil {
		return nil
	}
	changes := make([]Change, len(result.Actions))
	for i, action := range result.Actions {
		changes[i] = Change{
			Name: action.Name, Path: action.Path, Action: string(action.Kind), From: action.From, To: action.To,
			Branch: action.Branch, OldPin: action.OldPin, NewPin: action.NewPin, Notes: action.Notes,
		}
	}
	return changes
}

func commitsOf(log []vcs.Commit) (commits []Commit) {
	for _, commit := range log {
		commits = append(commits, Commit{Revision: commit.Revision, Subject: commit.Subject})
	}
	return commits
}
