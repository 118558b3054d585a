package journal

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/smallfile"
)

// inEffect leaves out the steps that the user has taken back by hand, as by deleting a tree: a refused
// undo must not do those again.
func (s *Site) inEffect(ctx context.Context, stage Stage) Stage {
	return slices.DeleteFunc(slices.Clone(stage), func(step Step) bool {
		switch step := step.(type) {
		case *Shelve:
			return !smallfile.Exists(s.State.Holding(step.Shelf))
		case *Unshelve:
			return !smallfile.Exists(s.Path(step.Path))
		case *Write:
			now, err := ReadContent(s.Path(step.Path))
			return err != nil || !now.Same(step.New)
		case *Move:
			repo, err := s.Open(step.Path)
			if err != nil {
				return true
			}
			at, err := repo.Position(ctx)
			return err != nil || at != step.Move.To
		case *Remember, *Repoint:
			_, err := s.Open(step.Subject())
			return err != nil
		default:
			return false
		}
	})
}

// redo runs the stages that undo had reverted before it met an obstacle, and returns that.
func (t *Transaction) redo(ctx context.Context, stages []Stage, blocked error) error {
	for _, stage := range stages {
		if err := t.Run(ctx, stage); err != nil {
			return err
		}
	}
	if err := t.Commit(); err != nil {
		return err
	}
	return blocked
}
