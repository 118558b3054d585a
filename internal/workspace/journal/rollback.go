package journal

import (
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// Spared is newer work that a rollback came upon.
type Spared struct {
	Path string
	// Slot is set if the tree had to make room, and is parked there. Otherwise it is as it was found.
	Slot state.Slot
	// Saved holds what a move that stays had overwritten.
	Saved *vcs.Saved
}

// Rollback reverts the stages after the last checkpoint. So it finishes an undo that was killed, and takes back
// such a redo. Once patience ends, the rollback of a large change stops with ErrLeftHalfDone.
func (t *Transaction) Rollback(patience context.Context) (spared []Spared, err error) {
	patience = PatienceFor(patience, t.site.countPaths(t.record.Stages[t.record.finished:]))
	for len(t.record.Stages) > t.record.finished {
		left, err := t.revertLastStage(patience)
		spared = append(spared, left...)
		if err != nil {
			return spared, err
		}
	}
	t.isHalfDone, t.outcome = false, Undone
	return spared, nil
}

func (t *Transaction) revertLastStage(patience context.Context) (spared []Spared, err error) {
	record, last := t.record, len(t.record.Stages)-1
	stage := record.Stages[last]
	if t.resumed {
		stage, spared = t.spareArrivals(patience, stage)
	}
	if patience.Err() != nil {
		return nil, ErrLeftHalfDone
	}
	if t.wasCancelled {
		// The steps that were cut short began last. Their half-written trees come first, in case the time runs out.
		stage = slices.Clone(stage)
		slices.Reverse(stage)
	}
	var failed StageError
	for _, failure := range t.site.each(stage, func(step Step) error { return t.revertStep(patience, step) }) {
		if errors.Is(failure.Err, vcs.ErrNewerWork) {
			spared = append(spared, sparedBy(failure))
		} else {
			failed = append(failed, failure)
		}
	}
	if slices.ContainsFunc(failed, func(failure StepError) bool { return errors.Is(failure.Err, ErrLeftHalfDone) }) {
		return spared, ErrLeftHalfDone
	}
	if len(failed) > 0 {
		return spared, failed
	}
	// Once an earlier stage is reverted, this one's paths may hold other trees: it must not run again.
	record.Stages, record.ends = record.Stages[:last], record.ends[:last+1]
	return spared, t.cut()
}

// revertStep begins nothing once patience has ended, and lets that cut short only a step of the reach AllCheckouts.
func (t *Transaction) revertStep(patience context.Context, step Step) error {
	if _, isNotBegun := t.notBegun.Load(step); isNotBegun {
		return nil
	}
	if patience.Err() != nil {
		return ErrLeftHalfDone
	}
	started := t.record.Started
	if t.record.Replay != nil {
		started = t.record.Replay.Started
	}
	ctx := patience
	if step.Reach() != AllCheckouts {
		ctx = context.WithoutCancel(patience)
	}
	err := t.site.revertPastLocks(t.site.State.Roster().Enrolling(ctx), step, started)
	if err != nil && ctx.Err() != nil {
		return ErrLeftHalfDone
	}
	return err
}

// sparedBy describes the work for which a revert returned vcs.ErrNewerWork.
func sparedBy(failure StepError) Spared {
	work := Spared{Path: failure.Step.Subject()}
	if move, isMove := failure.Step.(*Move); isMove {
		work.Saved = move.Move.Saved
	} else if instead, isSaved := errors.AsType[*vcs.SavedInsteadError](failure.Err); isSaved {
		work.Saved = &instead.Saved
	}
	return work
}

// spareArrivals takes out of a stage the new trees that the user has begun to work in, unless an
// earlier tree needs the place back.
func (t *Transaction) spareArrivals(ctx context.Context, stage Stage) (rest Stage, spared []Spared) {
	inUse := parallel.Map(t.site.Jobs, stage, func(step Step) bool {
		arrival, isArrival := step.(*MoveIn)
		if !isArrival || ctx.Err() != nil {
			return false
		}
		obstacles, _ := arrival.Obstacles(ctx, t.site)
		return len(obstacles) > 0
	})
	changed := newStepIndex(t.record.Steps())
	for i, step := range stage {
		arrival, _ := step.(*MoveIn)
		switch {
		case !inUse[i]:
			rest = append(rest, step)
		case vacates(changed, arrival):
			rest, spared = append(rest, step), append(spared, Spared{Path: arrival.Path, Slot: arrival.Slot})
		default:
			spared = append(spared, Spared{Path: arrival.Path})
		}
	}
	return rest, spared
}

// vacates reports whether a change took a tree away from where another arrived, or from above or below that.
func vacates(change *stepIndex, arrival *MoveIn) bool {
	return slices.ContainsFunc(change.near(arrival), func(step Step) bool {
		departure, isDeparture := step.(*MoveOut)
		return isDeparture && overlap(departure.Path, arrival.Path)
	})
}
