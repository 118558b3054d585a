package journal

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// An ObstacleError lists the steps that cannot be undone or redone.
type ObstacleError struct {
	Steps StageError
}

func (e ObstacleError) Error() string { return e.Steps.Error() }

// NewerWork is what the user has done that stands in the way of one step.
type NewerWork []vcs.Obstacle

func (w NewerWork) Error() string { return strings.Join(vcs.Problems(w), "\n") }

// Foresee returns an ObstacleError if it can tell beforehand that playing these operations, in this
// order, would be refused. A step whose subject an earlier one changes can be judged only when its
// turn comes.
func (s *Site) Foresee(ctx context.Context, records []*Record, direction Direction) error {
	var judged Stage
	earlier, onlyIfPushed := newStepIndex(nil), map[Step]bool{}
	for _, stage := range inOrder(records, direction) {
		for _, step := range stage {
			switch near := earlier.near(step); {
			case slices.ContainsFunc(near, func(other Step) bool { return displaces(other, step) }):
				continue
			case slices.ContainsFunc(near, func(other Step) bool { return alters(other, step) }):
				onlyIfPushed[step] = true
			}
			judged = append(judged, step)
		}
		earlier.add(stage)
	}
	return obstacleError(ctx, s.each(judged, func(step Step) error {
		err := s.obstacle(ctx, step, direction)
		if _, isPushed := errors.AsType[*PushedError](err); onlyIfPushed[step] && !isPushed {
			return nil
		}
		return err
	}))
}

func inOrder(records []*Record, direction Direction) []Stage {
	var stages []Stage
	for _, record := range records {
		start := len(stages)
		stages = append(stages, record.Stages...)
		if direction == Backward {
			slices.Reverse(stages[start:])
		}
	}
	return stages
}

// displaces reports whether first moves a tree to or from the path or the slot of then. Until first has run, then
// would look at the wrong tree.
func displaces(first, then Step) bool {
	if _, isFile := first.(*Write); isFile || first.Reach() != Paths {
		return false
	}
	return relpath.Within(then.Subject(), first.Subject()) || slotOf(first) != "" && slotOf(first) == slotOf(then)
}

func slotOf(step Step) state.Slot {
	switch step := step.(type) {
	case *MoveOut:
		return step.Slot
	case *MoveIn:
		return step.Slot
	default:
		return ""
	}
}

// alters reports whether first changes what then finds there.
func alters(first, then Step) bool {
	_, isIndexOnly := first.(IndexOnly)
	if _, isFile := then.(*Write); isFile && isIndexOnly {
		return false
	}
	switch first.Reach() {
	case Paths:
		return overlap(first.Subject(), then.Subject())
	case Checkout, AllCheckouts:
		return first.Subject() == then.Subject() || then.Reach() == Paths && relpath.Within(then.Subject(), first.Subject())
	case Settings:
		return first.Subject() == then.Subject() && then.Reach() == Settings
	default:
		return false
	}
}

func overlap(a, b string) bool { return relpath.Within(a, b) || relpath.Within(b, a) }

func (s *Site) obstacles(ctx context.Context, stage Stage, direction Direction) error {
	return obstacleError(ctx, s.each(stage, func(step Step) error { return s.obstacle(ctx, step, direction) }))
}

func (s *Site) obstacle(ctx context.Context, step Step, direction Direction) error {
	if err := context.Cause(ctx); err != nil {
		return err
	}
	list := step.Obstacles
	if direction == Forward {
		list = step.RedoObstacles
	}
	obstacles, err := list(ctx, s)
	if err == nil && len(obstacles) > 0 {
		return NewerWork(obstacles)
	}
	return err
}

// obstacleError wraps the blocked steps. Once ctx has ended it returns that cause, as any step may have failed for it.
func obstacleError(ctx context.Context, blocked StageError) error {
	if len(blocked) > 0 && ctx.Err() == nil {
		return ObstacleError{Steps: blocked}
	}
	return context.Cause(ctx)
}
