package engine

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A dry run is the real run up to the point of applying. This file holds what stands in for the rest: the
// lock, the downloads that it leaves out, and the checks that are made while applying.

// A forecast is what a dry run would have written, for the warnings at the end of a command.
type forecast struct {
	// projects holds the planned ones, with the pins that they would have.
	projects map[workspace.ID]*workspace.Project
	// joiners know which pins were given up.
	joiners []*integrate.Joiner
	// halfChanged holds the paths that the real run would roll back first.
	halfChanged []string
}

// runDry stands in for the lock and the repair.
func (w *Writer) runDry(ctx context.Context, do func() error) error {
	if err := w.State.AwaitWriter(ctx); err != nil {
		return err
	}
	interrupted, err := w.Interrupted()
	if err != nil {
		return err
	}
	w.forecast = &forecast{projects: map[workspace.ID]*workspace.Project{}}
	defer func() { w.forecast = nil }()
	if interrupted != nil {
		for _, step := range interrupted.Steps() {
			if step.Reach().ChangesTree() {
				w.forecast.halfChanged = append(w.forecast.halfChanged, w.PathOf(step.Subject()))
			}
		}
		w.Warn("the " + interrupted.Name() + " was interrupted\n" +
			"the real run rolls it back first, and a dry run cannot tell what it finds then\nto only roll it back: git scmproj undo")
	}
	return do()
}

// excuseHalfChanged takes out of what Run returns the refusals about trees that a killed command has left
// half changed. The real run would not meet them in that state.
func (w *Writer) excuseHalfChanged(result *Result, err error) (*Result, error) {
	refused, ok := errors.AsType[*refusal.Error](err)
	if !ok || w.forecast == nil || len(refused.Reasons) == 0 {
		return result, err
	}
	var paths []string
	for _, reason := range refused.Reasons {
		if !slices.Contains(w.forecast.halfChanged, reason.Subject) {
			return result, err
		}
		paths = append(paths, reason.Subject)
	}
	result = cmp.Or(result, NewResult(true))
	result.Untold = append(result.Untold, "A dry run cannot tell whether "+refusal.List(paths)+" can move, until that is rolled back.")
	return result, nil
}

// checkUnfetched refuses a tree that cannot move, if it has to move whatever the fetch brings.
func (p *planner) checkUnfetched(ctx context.Context, n *node, spec string) error {
	isSureToMove := spec != "" && spec == string(n.Pin) && p.request.Commits == LeaveBehind && n.tree.baseline.URL == n.Source.URL
	// A lock is no sure obstacle: the fetch clears those that a killed fetch left.
	if !isSureToMove || p.downloadOnly || n.tree.repo.Underway(ctx) == "" {
		return nil
	}
	return p.CheckAtRest(ctx, n.tree.repo)
}

// checkClonable stands in for a clone. One at a pin may come from the cache, whatever the remote says.
func (p *planner) checkClonable(ctx context.Context, n *node) error {
	spec := n.spec()
	if p.request.FetchesNothing() || spec != "" && spec == string(n.Pin) {
		return nil
	}
	err := n.system.CheckSource(p.StartWork(ctx, n.Path, "asking"), n.Source, spec)
	if errors.Is(err, vcs.ErrUnknownRevision) {
		return p.missingRevision(ctx, n, spec)
	}
	if vcs.FailedAs(err, vcs.Offline) {
		// The cache may do.
		return nil
	}
	return err
}

// rehearse stands in for apply, and fails in the same shape.
func (l *layout) rehearse(ctx context.Context) error {
	for _, n := range l.rootAndComponents() {
		if n.active() && len(n.toSave) > 0 {
			if err := n.tree.repo.CheckSavable(ctx, n.toSave); err != nil {
				return journal.StageError{{Step: &journal.Move{Path: n.place}, Err: err}}
			}
		}
	}
	if _, failed := l.planMappings(plannedScene{l, ctx}); failed != nil {
		return failed
	}
	l.forecastEdits(ctx)
	l.forecastPins()
	return nil
}

func (l *layout) forecastPins() {
	for _, n := range l.rootAndComponents() {
		if !n.active() {
			continue
		}
		if n.project != nil {
			planned := *n.project
			planned.Pins = snapshot.Pins{}
			maps.Copy(planned.Pins, n.project.Pins)
			l.forecast.projects[planned.ID] = &planned
		}
		if n != l.root && n.pins() && l.forecast.projects[n.Project.ID] != nil {
			l.forecast.projects[n.Project.ID].Pins[n.Name] = n.revision
		}
	}
}

// untold says which components a dry run has stopped at.
func (l *layout) untold() []string {
	var paths []string
	for _, n := range l.order {
		if n.active() && (n.unfetched || n.lacksFiles) {
			paths = append(paths, n.Path)
		}
	}
	if len(paths) == 0 {
		return nil
	}
	sentence := "A dry run cannot tell whether " + refusal.List(paths) + " can be checked out, as that takes a download."
	if l.request.Root == nil && len(l.request.Files) == 0 {
		sentence += "\nTo know, first: git scmproj fetch"
	}
	return []string{sentence}
}
