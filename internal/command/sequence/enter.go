package sequence

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/gitstep"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/stop"
	"github.com/scmproj/git-scmproj/meta"
)

// An entry plans how the trees go into a stop.
type entry struct {
	*run
	halts   map[workspace.ID]*vcs.Halt
	moves   journal.Stage
	reasons []refusal.Reason
}

// enter stops at the Joiner's halts. The other trees go to where they are at that commit, so that the whole can
// be built and tested. result is the root's, if that has no halt of its own.
func (r *run) enter(ctx context.Context, result vcs.Revision) (*Report, error) {
	w := r.w
	survey, err := w.Load(ctx, r.request.Selection)
	if err != nil {
		return nil, err
	}
	e := &entry{run: r, halts: r.joiner.Halts()}
	r.note.Trees = nil
	e.planProject(ctx, survey.Root, e.plan(ctx, w.RootTree(), result))
	if len(e.reasons) > 0 {
		return nil, &refusal.Error{Summary: refusal.NothingChanged + "the " + string(r.note.Command) + " has a conflict, and cannot stop at it", Reasons: e.reasons}
	}
	written, err := journal.NewStateNote(w.State, stop.File, r.note)
	if err == nil && !r.request.DryRun {
		err = w.Atomically(ctx, func() error { return e.apply(ctx, written) })
	}
	if err != nil {
		return nil, err
	}
	report := r.report(engine.NewResult(r.request.DryRun))
	report.Stopped = r.note.Summary(w.Workspace)
	return report, r.refuseToGoOn(report.Stopped)
}

// planProject plans the components of a project, which will have the files of a commit or, for "", stays.
func (e *entry) planProject(ctx context.Context, project *workspace.Project, files vcs.Revision) {
	pins, _ := project.Store.At(ctx, project, files)
	for _, c := range project.Components {
		if c.Repo == nil {
			continue
		}
		var pin vcs.Revision
		if at, _ := c.Repo.Position(ctx); at.Revision == c.Pin && c.WantedBy == workspace.BySnapshot && !c.Skipped {
			pin = pins[c.Name]
		}
		if isHere, _ := vcs.Has(ctx, c.Repo, pin); pin != "" && !isHere && !e.request.DryRun {
			_ = e.w.ComponentToJoin(c).Fetch(ctx, pin)
		}
		if files := e.plan(ctx, workspace.Tree{ID: c.ID, Path: c.Path, Repo: c.Repo, Component: c}, pin); c.Sub != nil {
			e.planProject(ctx, c.Sub, files)
		}
	}
}

// plan takes a tree to its halt, or else to revision. It returns the commit whose files the tree will have, or
// "" if it stays. One with no halt just stays if it cannot move.
func (e *entry) plan(ctx context.Context, tree workspace.Tree, revision vcs.Revision) vcs.Revision {
	repo, isGit := git.From(tree.Repo)
	stopped := stop.Tree{ID: tree.ID, Place: e.w.Place(tree.Path), At: revision, Halt: e.halts[tree.ID]}
	if stopped.Halt != nil {
		stopped.At, revision = stopped.Halt.Onto, stopped.Halt.Files
	}
	if at, _ := tree.Repo.Position(ctx); !isGit || revision == "" || revision == at.Revision {
		return ""
	}
	if tree.Component != nil {
		stopped.Submodules = tree.Component.Source.Submodules
	} else {
		stopped.Submodules = e.w.SubmodulesOnMove(ctx, stopped.At)
	}
	move, err := e.prepare(ctx, repo, stopped)
	if err != nil {
		if stopped.Halt != nil {
			e.reasons = append(e.reasons, refusal.Because(tree.Path, err))
		}
		return ""
	}
	if stopped.Was, stopped.Rescue, move.Joined = move.From, move.Rescue, true; move.Rescue != "" {
		e.w.Warn(tree.Path + ": until the " + string(e.note.Command) + " continues, the commits of its detached HEAD wait on " + move.Rescue)
	}
	e.w.TellInnerRescues(tree.Path, move)
	e.note.Trees, e.moves = append(e.note.Trees, stopped), append(e.moves, &journal.Move{Path: stopped.Place, Move: move})
	return revision
}

func (e *entry) prepare(ctx context.Context, repo *git.Repository, tree stop.Tree) (vcs.Move, error) {
	if err := e.w.CheckAtRest(ctx, repo); err != nil {
		return vcs.Move{}, err
	}
	goal := vcs.Goal{Revision: tree.At, Detach: true, Source: vcs.Source{Submodules: tree.Submodules}}
	move, impact, err := repo.Prepare(ctx, goal)
	inTheWay := impact.Overwritten
	if tree.Halt != nil && err == nil {
		goal.Revision = tree.Halt.Files
		if _, impact, err = repo.Prepare(ctx, goal); err != nil {
			return move, err
		}
		var changes []vcs.Change
		changes, err = repo.Changes(ctx)
		inTheWay = append(inTheWay, impact.Overwritten...)
		for _, change := range changes {
			// What is staged would pass for a part of the resolution.
			if change.Staged || change.Conflicted || tree.Halt.Conflicts[change.Path] != "" {
				inTheWay = append(inTheWay, change.Path)
			}
		}
	}
	if inTheWay = slices.Compact(slices.Sorted(slices.Values(inTheWay))); len(inTheWay) > 0 && err == nil {
		next := "stash them, and then run this command again: git scmproj stash -u"
		if slices.Equal(inTheWay, []string{meta.SnapshotPath}) {
			next = engine.CommitPinsFirst
		}
		err = refusal.New("your changes to "+refusal.List(inTheWay)+" are in the way", next)
	}
	return move, err
}

func (e *entry) apply(ctx context.Context, note journal.Step) error {
	if err := e.w.Change(ctx, journal.Stage{note}, e.moves); err != nil {
		return err
	}
	var markers journal.Stage
	for _, tree := range e.note.Trees {
		if tree.Halt == nil {
			continue
		}
		repo, err := e.open(tree)
		if repo == nil {
			return cmp.Or(err, vcs.Outdated(e.w.PathOf(tree.Place)+" was deleted"))
		}
		edits, err := repo.PlanHalt(ctx, tree.Halt)
		if err != nil {
			return err
		}
		markers = append(markers, &gitstep.Edit{Path: tree.Place, Edits: edits})
	}
	return e.w.Change(ctx, markers)
}

// open returns nil for a tree that the user has deleted.
func (r *run) open(tree stop.Tree) (repo *git.Repository, err error) {
	err = r.w.Site().IfPresent(tree.Place, func(found vcs.Repository) error {
		repo, _ = git.From(found)
		return nil
	})
	return repo, err
}

func (r *run) refuseToGoOn(stopped *stop.Summary) error {
	refused := &refusal.Error{Summary: stopped.String()}
	var words []string
	for _, tree := range r.note.Trees {
		if tree.Halt == nil || len(tree.Halt.Conflicts) == 0 {
			continue
		}
		dir := r.w.PathOf(tree.Place)
		refused.Reasons = append(refused.Reasons, refusal.Reason{Subject: dir, Problem: "conflict in " + refusal.List(tree.Halt.Paths())})
		words = append(words, r.pathWords(dir, tree.Halt.Paths())...)
	}
	if r.request.DryRun {
		refused.Summary = strings.Replace(refused.Summary, " has stopped", " would stop", 1)
		return refused
	}
	const maxNamed = 8
	if len(words) > maxNamed {
		words = []string{"FILE"}
	}
	refused.Next = "Resolve each conflict in its file, and stage it: git scmproj stage " + strings.Join(words, " ") + "\nthen " + r.note.Command.WaysOut()
	return refused
}
