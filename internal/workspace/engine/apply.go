package engine

import (
	"cmp"
	"context"
	"path"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// apply carries the layout out under a journal, and rolls back if any of it fails.
func (l *layout) apply(ctx context.Context, changes []FileChange) error {
	a := &applier{layout: l, returned: state.Inventory{}}
	err := l.attempt(ctx, func() error {
		defer l.Emit(workspace.Ended, "")
		// The premises are checked after saving, so that an edit made meanwhile is noticed too.
		if err := l.save(ctx); err != nil {
			return err
		}
		if err := l.checkPremises(); err != nil {
			return err
		}
		if err := a.runAll(ctx, changes); err != nil {
			return err
		}
		l.refreshSetup(context.WithoutCancel(ctx), l.inventory.With(a.returned), l.inventory.With(a.inventoryChanges), l.untouched(), l.idle())
		l.hideLocalFiles(context.WithoutCancel(ctx), changes)
		return nil
	})
	if err != nil && !l.operation.IsHalfDone() {
		l.dropSaved(context.WithoutCancel(ctx))
	}
	return err
}

// untouched returns, by place, the components whose trees are just as the plan found them.
func (l *layout) untouched() map[string]*node {
	// A command's own steps may move any git directory.
	if len(l.request.Before)+len(l.request.After) > 0 {
		return nil
	}
	nodes := make(map[string]*node, len(l.order))
	for _, n := range l.order {
		if n.active() && n.tree.place == n.place && n.move == nil && len(n.adoption) == 0 && !l.contained[n.place] {
			nodes[n.place] = n
		}
	}
	return nodes
}

// idle returns the components that take no part.
func (l *layout) idle() []*workspace.Component {
	var components []*workspace.Component
	for _, n := range l.order {
		if !n.active() {
			components = append(components, n.Component)
		}
	}
	return components
}

// save stores what --force is about to overwrite, now that nothing else can refuse.
func (l *layout) save(ctx context.Context) error {
	for _, n := range l.rootAndComponents() {
		if !n.active() || len(n.toSave) == 0 {
			continue
		}
		saved, err := n.tree.repo.Save(ctx, n.toSave)
		if err != nil {
			return journal.StageError{{Step: &journal.Move{Path: n.place}, Err: err}}
		}
		n.move.Saved = &saved
	}
	return nil
}

// dropSaved drops the copies of files that a failed change has left in their trees.
func (l *layout) dropSaved(ctx context.Context) {
	for _, n := range l.rootAndComponents() {
		if n.move == nil || n.move.Saved == nil {
			continue
		}
		saved := *n.move.Saved
		n.move.Saved = nil
		if slices.Contains(l.keptSaves, saved.Name) {
			continue
		}
		if n.tree.repo.Unsave(ctx, saved) != nil {
			l.Warn(l.PathOf(n.place) + ": a copy of your changes stays in " + saved.Name)
		}
	}
}

// An applier runs the stages of a layout.
type applier struct {
	*layout
	// inventoryChanges is set by notes.
	inventoryChanges state.Inventory
	// returned has the trees that came back as mere submodules, and so lose our marks.
	returned state.Inventory
}

func (a *applier) run(ctx context.Context, stages ...journal.Stage) error {
	for _, stage := range stages {
		if err := a.runStage(ctx, stage); err != nil {
			return err
		}
	}
	return nil
}

// runStage runs a stage, and reports the progress of the components that it moves.
func (a *applier) runStage(ctx context.Context, stage journal.Stage) error {
	if a.Events == nil {
		return a.operation.Run(ctx, stage)
	}
	finish := map[journal.Step]func(){}
	for _, step := range stage {
		if move, isMove := step.(*journal.Move); isMove && move.Path != a.root.place {
			a.Emit(workspace.Queued, a.PathOf(move.Path))
			finish[step] = sync.OnceFunc(func() { a.Emit(workspace.Finished, a.PathOf(move.Path)) })
			// A failure or a cancel may keep the move from starting.
			defer finish[step]()
		}
	}
	a.operation.Watch = func(step journal.Step) (ended func()) {
		if finish[step] == nil {
			return func() {}
		}
		a.StartWork(ctx, a.PathOf(step.Subject()), "checking out")
		return finish[step]
	}
	defer func() { a.operation.Watch = nil }()
	return a.operation.Run(ctx, stage)
}

func (a *applier) runAll(ctx context.Context, changes []FileChange) error {
	if err := a.run(ctx, a.clearingStages()...); err != nil {
		return err
	}
	for _, level := range levels(a.final) {
		if err := a.placeLevel(ctx, level); err != nil {
			return err
		}
	}
	if err := a.run(ctx, a.fileStage(changes)); err != nil {
		return err
	}
	mapped, failed := a.planMappings(diskScene{a.layout})
	if failed != nil {
		return failed
	}
	if err := a.run(ctx, mapped.rescues, mapped.writes); err != nil {
		return err
	}
	notes := a.notes(ctx, mapped.items)
	if len(a.request.After) == 0 {
		return a.takeNotes(ctx, notes)
	}
	return a.run(ctx, append([]journal.Stage{notes}, a.request.After...)...)
}

// clearingStages returns the stages up to the root's own move: whatever is in the way goes first.
func (a *applier) clearingStages() []journal.Stage {
	stages := append([]journal.Stage{a.markerStage()}, a.request.Before...)
	var adoptions journal.Stage
	for _, n := range a.order {
		if n.active() {
			adoptions = append(adoptions, n.adoption...)
		}
	}
	if len(adoptions) > 0 {
		stages = append(stages, a.adopter.Stages(adoptions)...)
	}
	stages = append(append(stages, a.containment...), a.unlinks)
	lifting := map[string]state.Slot{}
	for t, slot := range a.lifted {
		lifting[t.place] = slot
	}
	for _, level := range slices.Backward(levels(lifting)) {
		var stage journal.Stage
		for _, place := range level {
			stage = append(stage, cmp.Or[journal.Step](a.retirements[place], &journal.MoveOut{Path: place, Slot: lifting[place]}))
		}
		stages = append(stages, stage)
	}
	if a.root.move != nil {
		stages = append(stages, journal.Stage{&journal.Move{Path: a.root.place, Move: *a.root.move}})
	}
	return stages
}

// markerStage removes the markers whose place a new revision needs.
func (a *applier) markerStage() journal.Stage {
	var stage journal.Stage
	for _, marker := range slices.Compact(slices.Sorted(slices.Values(a.markers))) {
		if content, _ := journal.ReadContent(marker); content != nil {
			stage = append(stage, &journal.Write{Path: relpath.Between(a.Top, marker), Old: content})
		}
	}
	return stage
}

// placeLevel places and moves the trees of one level of nesting.
func (a *applier) placeLevel(ctx context.Context, places []string) error {
	var arrivals, repoints, moves journal.Stage
	var clones []string
	for _, place := range places {
		t := a.final[place]
		n := t.match
		if slot := a.slotOf(t); slot != "" && !t.isInParent {
			step := &journal.MoveIn{Slot: slot, Path: place}
			if err := a.checkWayOnDisk(path.Dir(place), n.pathPosition()); err != nil {
				return journal.StageError{{Step: step, Err: err}}
			}
			arrivals = append(arrivals, step)
			if t.baseline.Unplaced {
				clones = append(clones, place)
			}
		}
		if n.active() && n.repoint != nil {
			repoints = append(repoints, n.repoint)
		}
	}
	before, after, err := a.registrations(ctx, places)
	if err != nil {
		return err
	}
	if err := a.run(ctx, before, arrivals, after); err != nil {
		return err
	}
	for _, place := range places {
		if err := a.completeReturn(ctx, place); err != nil {
			return err
		}
		if n := a.final[place].match; n.active() && n.move != nil {
			moves = append(moves, &journal.Move{Path: place, Move: *n.move})
		}
	}
	if err := a.runCloneHooks(ctx, clones); err != nil {
		return err
	}
	return a.run(ctx, repoints, moves)
}

// runCloneHooks runs the user's hook in the new clones at these places. Like any hook that fails, it stops the change.
func (a *applier) runCloneHooks(ctx context.Context, places []string) error {
	var failed journal.StageError
	for i, err := range parallel.Map(a.DiskJobs(), places, func(place string) error {
		repo, err := a.Systems.Open(relpath.OnDisk(a.Top, place))
		if err != nil {
			return err
		}
		return repo.Arrived(ctx)
	}) {
		if err != nil {
			failed = append(failed, journal.StepError{Step: &journal.MoveIn{Path: places[i]}, Err: err})
		}
	}
	if len(failed) == 0 || ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return failed
}
