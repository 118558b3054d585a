package journal

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A Direction is the way in which an operation of the log is played.
type Direction bool

// The directions.
const (
	Backward Direction = true
	Forward  Direction = false
)

// Replay starts the undo or the redo of an operation. It goes on with Play, and ends with End.
func (s *Site) Replay(record *Record, direction Direction) *Transaction {
	replay := &Replay{Of: record.ID, Undo: direction == Backward, Started: time.Now().UTC()}
	return &Transaction{
		site: s, record: &Record{heading: heading{Header: record.Header, Replay: replay}},
		played: record.Stages, outcome: record.Standing,
	}
}

// Play undoes or redoes the operation. It judges each stage when its turn comes. At an obstacle it
// puts back what it has changed so far, and returns an ObstacleError. Once ctx ends a redo is rolled back, and
// an undo goes on. Either may stop when patience ends, as Rollback does.
func (t *Transaction) Play(ctx, patience context.Context) ([]Spared, error) {
	if t.record.Replay.Undo {
		return t.undo(PatienceFor(patience, t.site.countPaths(t.played)))
	}
	return t.redo(ctx, patience)
}

func (t *Transaction) undo(patience context.Context) (spared []Spared, err error) {
	ctx := context.WithoutCancel(patience)
	if err := t.writeWhole(); err != nil {
		return nil, err
	}
	t.isHalfDone = true
	var reverted []Stage
	for _, stage := range slices.Backward(t.played) {
		blocked := t.site.obstacles(patience, stage, Backward)
		if patience.Err() != nil {
			return spared, ErrLeftHalfDone
		}
		if blocked != nil {
			return nil, cmp.Or(t.runAgain(ctx, reverted), blocked)
		}
		reverted = append(reverted, t.site.inEffect(ctx, stage))
		left, err := t.revertLastStage(patience)
		spared = append(spared, left...)
		if err != nil {
			return spared, err
		}
	}
	t.isHalfDone, t.outcome = false, Undone
	return spared, nil
}

// runAgain does the stages that undo had reverted before it met an obstacle.
func (t *Transaction) runAgain(ctx context.Context, reverted []Stage) error {
	for _, stage := range slices.Backward(reverted) {
		if err := t.Run(ctx, stage); err != nil {
			return err
		}
	}
	t.isHalfDone = false
	return nil
}

func (t *Transaction) redo(ctx, patience context.Context) ([]Spared, error) {
	for _, stage := range t.played {
		err := t.site.obstacles(ctx, stage, Forward)
		if err == nil {
			err = t.Run(ctx, stage)
		}
		if err == nil {
			continue
		}
		if failed, isStage := errors.AsType[StageError](err); isStage {
			err = ObstacleError{Steps: failed}
		}
		spared, rollbackErr := t.Rollback(patience)
		return spared, cmp.Or(rollbackErr, err)
	}
	t.isHalfDone, t.outcome = false, Done
	return nil, nil
}

// inEffect leaves out the steps that the user has taken back by hand, as by deleting a tree: a refused
// undo must not do those again.
func (s *Site) inEffect(ctx context.Context, stage Stage) Stage {
	return slices.DeleteFunc(slices.Clone(stage), func(step Step) bool {
		switch step := step.(type) {
		case *MoveOut:
			return !files.Exists(s.State.SlotPath(step.Slot))
		case *MoveIn:
			return !s.holdsTree(step.Path)
		case *Write:
			now, err := s.Content(step.Path)
			return err != nil || !now.Same(step.New)
		case *Move:
			return !s.isAt(ctx, step.Path, step.Move.To)
		case *Commit:
			return !s.isAt(ctx, step.Path, step.Recording.To.Position)
		case *SetBaseline, *Repoint, *Note:
			_, err := s.Open(step.Subject())
			return err != nil
		default:
			return false
		}
	})
}

func (s *Site) isAt(ctx context.Context, path string, position vcs.Position) bool {
	repo, err := s.Open(path)
	if err != nil {
		return false
	}
	at, err := repo.Position(ctx)
	return err == nil && at == position
}
