package engine

import (
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// Rebranch puts trees on other branches, all or none, as a part of the operation. A dry run does nothing.
func (w *Writer) Rebranch(ctx context.Context, placements []*topics.Placement) error {
	if len(placements) == 0 || w.forecast != nil {
		return nil
	}
	var stage journal.Stage
	for _, p := range placements {
		stage = append(stage, &journal.Rebranch{Path: w.Place(p.Path), Change: p.Change})
	}
	err := w.attempt(ctx, func() error { return w.operation.Run(ctx, stage) })
	if failed, ok := errors.AsType[journal.StageError](err); ok {
		return &refusal.Error{
			Summary: refusal.NothingChanged + refusal.Count(len(failed), "component") + " cannot get the branch",
			Reasons: w.reasons(failed), Next: "Mend that, and run the same command again.",
		}
	}
	return err
}
