package journal

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"
)

// An ObstacleError lists the steps that undo cannot revert without losing newer work.
type ObstacleError struct {
	Steps StageError
}

func (e ObstacleError) Error() string { return e.Steps.Error() }

// Foresee returns an ObstacleError if it can tell beforehand that Undo would be refused. It passes
// over a step whose path a later stage rearranged: that one can be judged only when its turn comes.
func (s *Site) Foresee(ctx context.Context, last *Record) error {
	var steps Stage
	var rearranged []string
	for _, stage := range slices.Backward(last.Stages) {
		for _, step := range stage {
			if !slices.ContainsFunc(rearranged, func(path string) bool { return overlap(path, step.Subject()) }) {
				steps = append(steps, step)
			}
		}
		for _, step := range stage {
			switch step.(type) {
			case *Move, *Remember, *Repoint, *Inventory:
			default:
				rearranged = append(rearranged, step.Subject())
			}
		}
	}
	return s.obstacles(ctx, steps)
}

func overlap(a, b string) bool {
	return a == b || a == "." || b == "." || strings.HasPrefix(a, b+"/") || strings.HasPrefix(b, a+"/")
}

func (s *Site) obstacles(ctx context.Context, stage Stage) error {
	blocked := s.each(stage, func(step Step) error {
		obstacles, err := step.Obstacles(ctx, s)
		if err == nil && len(obstacles) > 0 {
			return errors.New(strings.Join(obstacles, "\n"))
		}
		return err
	})
	if len(blocked) > 0 {
		return ObstacleError{Steps: blocked}
	}
	return nil
}

// Undo reverts the last change. If newer work stands in the way, it redoes what it has reverted so
// far and returns an ObstacleError. It runs to its end whether or not ctx has ended.
func (s *Site) Undo(ctx context.Context, last *Record) (spared []Spared, err error) {
	if err := s.Foresee(ctx, last); err != nil {
		return nil, err
	}
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	ctx = context.WithoutCancel(ctx)
	t := &Transaction{site: s, record: &Record{Header: last.Header, Stages: slices.Clone(last.Stages), ends: slices.Clone(last.ends)}}
	if err := os.Rename(s.State.Path(undoFile), t.file()); err != nil {
		return nil, err
	}
	var reverted []Stage
	for _, stage := range slices.Backward(last.Stages) {
		if blocked := s.obstacles(ctx, stage); blocked != nil {
			return nil, t.redo(ctx, reverted, blocked)
		}
		reverted = slices.Insert(reverted, 0, s.inEffect(ctx, stage))
		left, err := t.revertLastStage(ctx)
		if spared = append(spared, left...); err != nil {
			return spared, err
		}
	}
	return spared, nil
}
