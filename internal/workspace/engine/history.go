package engine

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/lostpins"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// A LoggedOperation is one line of the history.
type LoggedOperation struct {
	ID      journal.ID `json:"id"`
	Command string     `json:"command"`
	Time    time.Time  `json:"time"`
	Summary string     `json:"summary"`
	Undone  bool       `json:"undone"`
}

// History lists the operations of the outermost project, which w must be, newest first.
func (w *Writer) History() ([]LoggedOperation, error) {
	records, err := w.Site().History()
	operations := make([]LoggedOperation, 0, len(records))
	for _, record := range slices.Backward(records) {
		operations = append(operations, LoggedOperation{
			ID: record.ID, Command: record.Command, Time: record.Started, Summary: w.summary(record), Undone: record.Standing != journal.Done,
		})
	}
	return operations, err
}

// summary says in one line what an operation did, such as "moved libs/net; wrote snapshot".
func (w *Writer) summary(record *journal.Record) string {
	var verbs []string
	subjects := map[string][]string{}
	add := func(verb, subject string) {
		if subject == "." {
			subject = "the root"
		}
		if subjects[verb] == nil {
			verbs = append(verbs, verb)
		}
		if !slices.Contains(subjects[verb], subject) {
			subjects[verb] = append(subjects[verb], subject)
		}
	}
	for _, action := range w.actions(record, journal.Forward) {
		if verb := verbOf(action); verb != "" {
			add(verb, action.Path)
		}
	}
	for _, step := range record.Steps() {
		if verb, subject := w.describeStep(step); verb != "" {
			add(verb, subject)
		}
	}
	const named = 3
	parts := make([]string, len(verbs))
	for i, verb := range verbs {
		all := subjects[verb]
		parts[i] = verb + " " + strings.Join(all[:min(len(all), named)], ", ")
		if len(all) > named {
			parts[i] += " and " + strconv.Itoa(len(all)-named) + " more"
		}
	}
	return cmp.Or(strings.Join(parts, "; "), "changed no file")
}

func verbOf(action Action) string {
	switch {
	case action.Kind == Returned:
		return "checked out"
	case action.Kind == Committed:
		return ""
	case action.Kind == Moved && action.From == action.To && action.Branch != "":
		return "put on " + action.Branch + ":"
	default:
		return string(action.Kind)
	}
}

// describeStep words what actions leaves out of a summary: commits, files, notes and pushes.
func (w *Writer) describeStep(step journal.Step) (verb, subject string) {
	subject = w.PathOf(step.Subject())
	switch step := step.(type) {
	case *journal.Commit:
		if step.Recording.Commits() {
			return "committed " + strconv.Quote(step.Title) + " in", subject
		}
		return "changed what is staged in", subject
	case *journal.Rebranch:
		return "put on " + step.Change.To + ":", subject
	case *journal.Move:
		if saved := step.Move.Saved; saved != nil {
			return "saved edited files of", subject
		}
	case *journal.Write:
		if path.Dir(subject) == path.Dir(meta.SnapshotPath) {
			subject = path.Base(subject)
		}
		if step.New == nil {
			return "deleted", subject
		}
		return "wrote", subject
	case *journal.Note:
		if step.Name != lostpins.FileName {
			return "changed the settings of", subject
		}
		return "noted dropped pins of", subject
	case journal.Borrower:
		return "copied history into", subject
	case journal.Teller:
		return step.Verb(), subject
	case *journal.Push:
		return "pushed", subject
	}
	return "", ""
}

// describe says what playing an operation in one direction does.
func (w *Writer) describe(record *journal.Record, direction journal.Direction, dryRun bool) Result {
	result := Result{DryRun: dryRun, Actions: w.actions(record, direction), Files: []FileChange{}}
	names := map[string]workspace.ID{}
	inventory, _ := w.State.Inventory()
	for place, item := range inventory {
		names[w.PathOf(place)] = item.Owner
	}
	for _, step := range record.Steps() {
		switch step := step.(type) {
		case journal.Reporter:
			result.Remarks = append(result.Remarks, step.Report(w.Site(), direction, dryRun))
		case *journal.Write:
			before, after := inOrder(direction, step.Old, step.New)
			result.Files = append(result.Files, NewFileChange(w.PathOf(step.Path), diffText(before), diffText(after)))
		case *journal.Inventory:
			for place := range step.New {
				names[w.PathOf(place)] = max(step.New[place].Owner, step.Old[place].Owner)
			}
		}
	}
	for i := range result.Actions {
		action := &result.Actions[i]
		action.ID = names[action.Path]
		action.Name = action.ID.Name()
		action.WasAdded = action.Kind == Parked && direction == journal.Backward
	}
	slices.SortStableFunc(result.Files, func(a, b FileChange) int { return strings.Compare(a.Path, b.Path) })
	return result
}

// inOrder returns a step's old and new value as before and after.
func inOrder[T any](direction journal.Direction, was, became T) (before, after T) {
	if direction == journal.Backward {
		return became, was
	}
	return was, became
}

// actions says what playing an operation does to each tree, in path order.
func (w *Writer) actions(record *journal.Record, direction journal.Direction) []Action {
	actions, came := map[string]*Action{}, map[state.Slot]string{}
	at := func(place string, kind ActionKind) *Action {
		if actions[place] == nil {
			actions[place] = &Action{Path: w.PathOf(place), Kind: kind}
		}
		return actions[place]
	}
	move := func(place string, kind ActionKind, from, to vcs.Position) {
		if action := at(place, kind); action.Kind != Parked {
			before, after := inOrder(direction, from, to)
			action.From, action.To, action.OldBranch, action.Branch = before.Revision, after.Revision, before.Branch, after.Branch
		}
	}
	rebranchedFrom := map[string]vcs.Position{}
	leaving, arriving := inOrder(direction, Parked, Returned)
	for _, step := range record.Steps() {
		switch step := step.(type) {
		case *journal.MoveOut:
			came[step.Slot] = step.Path
			if step.Slot.In(state.Parked) {
				at(step.Path, leaving)
			}
		case *journal.MoveIn:
			if from, wasLifted := came[step.Slot]; !wasLifted {
				at(step.Path, arriving)
			} else if from != step.Path {
				action := at(step.Path, Relocated)
				action.OldPath, action.Path = inOrder(direction, w.PathOf(from), w.PathOf(step.Path))
			}
		case *journal.Move:
			move(step.Path, Moved, step.Move.From, step.Move.To)
		case *journal.Rebranch:
			move(step.Path, Moved, step.Change.From, step.Change.Result())
			rebranchedFrom[step.Path] = step.Change.From
		case *journal.Commit:
			if _, kind := inOrder(direction, Uncommitted, Committed); step.Recording.Commits() {
				from, wasRebranched := rebranchedFrom[step.Path]
				if wasRebranched {
					delete(actions, step.Path)
				}
				move(step.Path, kind, cmp.Or(from, step.Recording.From.Position), step.Recording.To.Position)
			}
		case *journal.Repoint:
			_, at(step.Path, Repointed).URL = inOrder(direction, step.Old, step.New)
		}
	}
	ordered := []Action{}
	for _, place := range relpath.Sorted(actions) {
		ordered = append(ordered, *actions[place])
	}
	return ordered
}

// diffText is a content as a diff shows it: a link by its target.
func diffText(content *journal.Content) []byte {
	if content == nil {
		return nil
	}
	return append([]byte(content.Link), content.Data...)
}
