package engine

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

func (l *layout) result(ctx context.Context, files []FileChange) *Result {
	result := &Result{DryRun: l.request.DryRun, Actions: []Action{}, Files: files, Untold: l.untold()}
	for _, n := range l.order {
		if !n.active() {
			continue
		}
		result.Selected++
		if action := l.action(n); action.Kind != "" {
			result.Actions = append(result.Actions, action)
		}
	}
	for _, t := range l.parked {
		result.Actions = append(result.Actions, l.droppedAction(t, Parked))
	}
	for _, t := range l.left {
		action := l.droppedAction(t, Left)
		action.Notes = []string{"dropped from the project, but left in place: it holds " + t.describeWork(ctx)}
		// git status shows the plain kinds of work, so only the others need a command.
		if look := t.work.Clue.From(relpath.Between(l.Cwd, t.repo.Dir())); look != "" && t.work.Plain() != t.work.Counts() {
			action.Notes = append(action.Notes, "see: "+look)
		}
		result.Actions = append(result.Actions, action)
	}
	slices.SortStableFunc(result.Actions, func(a, b Action) int { return relpath.Compare(a.Path, b.Path) })
	if root := l.root; root.move != nil {
		to := root.move.To
		result.Actions = slices.Insert(result.Actions, 0, Action{
			ID: l.ID, Path: l.RepoPath, Kind: Moved, From: root.tree.at.Revision, To: to.Revision,
			OldBranch: root.tree.at.Branch, Branch: to.Branch, Notes: l.moveNotes(root),
		})
	}
	return result
}

func (l *layout) droppedAction(t *tree, kind ActionKind) Action {
	return Action{ID: t.owner, Name: t.owner.Name(), Path: l.PathOf(t.place), Kind: kind, From: t.at.Revision, Branch: t.at.Branch}
}

func (l *layout) action(n *node) Action {
	action := Action{ID: n.ID, Name: n.Name, Path: n.Path, Kind: n.kind, To: n.revision, Version: n.Config.Resolved, Notes: n.notes}
	if n.unfetched {
		action.Kind = cmp.Or(n.kind, Unfetched)
		action.Unknown = n.tree == nil || workspace.IsProject(n.tree.repo.Dir()) ||
			n.Project.Kind == workspace.Submodules && files.Exists(relpath.OnDisk(n.tree.repo.Dir(), workspace.SubmodulesFile))
		if n.tree != nil {
			action.From = n.tree.at.Revision
		}
		if n.spec() == string(n.Pin) {
			action.To = n.Pin
		}
		return action
	}
	to := n.destination()
	action.To, action.Branch = to.Revision, to.Branch
	if l.request.DryRun && n.isJoined() {
		// The real run makes commits of its own.
		action.To = n.revision
	}
	if n.tree.place != "" {
		action.From, action.OldBranch = n.tree.at.Revision, n.tree.at.Branch
	}
	if n.tree.place != "" && n.tree.place != n.place {
		action.Kind, action.OldPath = cmp.Or(action.Kind, Relocated), l.PathOf(n.tree.place)
	}
	if n.repoint != nil {
		action.Kind, action.URL = cmp.Or(action.Kind, Repointed), n.repoint.New
	}
	if n.pins() {
		action.Kind, action.OldPin, action.NewPin = cmp.Or(action.Kind, Pinned), n.Pin, n.newPin()
	}
	if n.move != nil {
		action.Notes = slices.Concat(n.notes, l.moveNotes(n))
	}
	if n.madePin != nil {
		if action.Kind == Moved {
			action.Kind = JoinKind(n.madePin.Rebased)
		}
		action.Notes = append(action.Notes, "both sides moved its pin; "+n.revision.Short()+" holds the work of both, and is pinned")
	}
	if l.contained[n.tree.place] && n.kind != Adopted {
		action.Kind, action.Notes = cmp.Or(action.Kind, Adopted), append(action.Notes, l.containmentNote())
	}
	if action.Kind == "" && len(action.Notes) > 0 {
		action.Kind = Kept
	}
	return action
}

// moveNotes tell the user where a move put their work.
func (l *layout) moveNotes(n *node) []string {
	var notes []string
	are, carried := "are", "carried"
	if l.request.DryRun {
		are, carried = "would be", "would carry"
	}
	if n.move.Rescue != "" {
		rescued := "your unpublished commits "
		if n.leavesOut {
			rescued = "the commits that it had "
		}
		notes = append(notes, rescued+are+" saved on "+n.move.Rescue)
	}
	notes = append(notes, innerRescueNotes(*n.move, are)...)
	if saved := n.move.Saved; saved != nil {
		notes = append(notes, "your changes to "+refusal.List(saved.Paths)+" are saved in "+saved.Name+"\nto have them back: git scmproj undo")
	} else if len(n.toSave) > 0 {
		notes = append(notes, "your changes to "+refusal.List(n.toSave)+" would be saved, then overwritten")
	}
	if n.tree.place != "" && !slices.Equal(n.move.SparseFrom, n.move.SparseTo) {
		notes = append(notes, "its sparse directories are now: "+cmp.Or(refusal.List(n.move.SparseTo), "all"))
	}
	if n.impact.Carried > 0 && n.move.From.Revision != n.move.To.Revision {
		notes = append(notes, carried+" your changes to "+refusal.Count(n.impact.Carried, "file")+" along")
	}
	return notes
}

func innerRescueNotes(move vcs.Move, are string) []string {
	var notes []string
	for _, path := range slices.Sorted(maps.Keys(move.InnerRescues)) {
		notes = append(notes, "your unpublished commits in its submodule "+path+" "+are+" saved there on "+move.InnerRescues[path])
	}
	return notes
}

// TellInnerRescues says where a move has saved commits of submodules. It is for a move that no request has planned.
func (w *Writer) TellInnerRescues(path string, move vcs.Move) {
	for _, note := range innerRescueNotes(move, "are") {
		w.Warn(path + ": " + note)
	}
}
