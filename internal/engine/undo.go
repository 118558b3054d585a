package engine

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/journal"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/state"
)

// Undone says what Undo took back.
type Undone struct {
	journal.Header
	// Interrupted is set when the command had been killed, and undo only finished its rollback.
	Interrupted bool `json:"interrupted"`
	Result
}

// Undo puts back what the last command that changed the workspace did, anywhere below the outermost
// project, which w must be. It goes back one step.
func (w *Workspace) Undo(ctx context.Context, dryRun bool) (*Undone, error) {
	site := w.Site()
	interrupted, err := site.Pending()
	if err != nil {
		return nil, err
	}
	unlock, err := w.LockUnless(ctx, dryRun)
	if err != nil {
		return nil, err
	}
	defer unlock()
	if interrupted != nil && (dryRun || w.repaired) {
		return &Undone{Header: interrupted.Header, Interrupted: true, Result: w.reverse(interrupted, dryRun)}, nil
	}
	last, err := site.Last()
	if err != nil {
		return nil, err
	}
	if last == nil {
		return nil, refusal.New("there is nothing to undo",
			"undo takes back the last command that moved components, once; not a clone, commit or push")
	}
	if dryRun {
		err = site.Foresee(ctx, last)
	} else {
		err = w.revert(ctx, func() ([]journal.Spared, error) { return site.Undo(ctx, last) })
	}
	if blocked, ok := errors.AsType[journal.ObstacleError](err); ok {
		return nil, &refusal.Error{
			Summary: "nothing was changed: undoing the " + last.Command + " would lose newer work",
			Reasons: w.reasons(blocked.Steps),
			Next:    "Stash that work, or take it back, and then: git scmproj undo",
		}
	}
	return &Undone{Header: last.Header, Result: w.reverse(last, dryRun)}, err
}

// reverse describes the undoing of a change.
func (w *Workspace) reverse(record *journal.Record, dryRun bool) Result {
	result := Result{DryRun: dryRun, Actions: []Action{}, Files: []FileChange{}}
	actions, came, names := map[string]*Action{}, map[state.Shelf]string{}, map[string]ID{}
	at := func(place string, kind ActionKind) *Action {
		if actions[place] == nil {
			actions[place] = &Action{Path: w.pathOf(place), Kind: kind}
		}
		return actions[place]
	}
	for _, step := range slices.Concat(record.Stages...) {
		switch step := step.(type) {
		case *journal.Shelve:
			if came[step.Shelf] = step.Path; step.Shelf.In(state.Parked) {
				at(step.Path, Returned)
			}
		case *journal.Unshelve:
			if from, wasLifted := came[step.Shelf]; !wasLifted {
				at(step.Path, Parked)
			} else if from != step.Path {
				action := at(step.Path, Relocated)
				action.Path, action.OldPath = w.pathOf(from), w.pathOf(step.Path)
			}
		case *journal.Move:
			if action := at(step.Path, Moved); action.Kind != Parked {
				action.From, action.To, action.Branch = step.Move.To.Revision, step.Move.From.Revision, step.Move.From.Branch
			}
		case *journal.Repoint:
			at(step.Path, Repointed).URL = step.Old
		case *journal.Write:
			result.Files = append(result.Files, NewFileChange(w.pathOf(step.Path), shown(step.New), shown(step.Old)))
		case *journal.Inventory:
			for place := range step.New {
				names[place] = max(step.New[place].Owner, step.Old[place].Owner)
			}
		}
	}
	inventory, _ := w.State.Inventory()
	for _, place := range slices.SortedFunc(maps.Keys(actions), comparePaths) {
		action := actions[place]
		action.ID = max(inventory[place].Owner, names[place])
		action.Name = action.ID.Name()
		result.Actions = append(result.Actions, *action)
	}
	slices.SortStableFunc(result.Files, func(a, b FileChange) int { return strings.Compare(a.Path, b.Path) })
	return result
}

// shown is a content as a diff shows it: a link by its target.
func shown(content *journal.Content) []byte {
	if content == nil {
		return nil
	}
	return append([]byte(content.Link), content.Data...)
}
