package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// rehearseReplay stands in for playing the operations of an undo or a redo.
func (w *Writer) rehearseReplay(ctx context.Context, request replayRequest) ([]Replayed, error) {
	untold, err := w.Site().Rehearse(ctx, request.records, request.direction)
	if blocked, ok := errors.AsType[journal.ObstacleError](err); ok {
		return nil, w.refuseReplay(ctx, err, request, request.indexOf(blocked.Steps[0].Step))
	}
	var played []Replayed
	// arrived holds the paths that trees would have been put at by now.
	arrived := map[string]bool{}
	isThere := func(path string) bool {
		return files.Exists(w.Site().Path(w.Place(path))) || arrived[path] || arrived[relpath.Enclosing(arrived, path)]
	}
	for _, record := range request.records {
		result := w.describe(record, request.direction, true)
		result.Actions = slices.DeleteFunc(result.Actions, func(action Action) bool {
			comesBack := action.Kind == Returned || action.OldPath != "" && isThere(action.OldPath)
			if comesBack {
				arrived[action.Path] = true
			}
			isGone := action.Kind != Parked && !isThere(action.Path)
			if isGone {
				w.warnOfGone(action)
			}
			return isGone
		})
		played = append(played, Replayed{ID: record.ID, Header: record.Header, Result: result})
	}
	if len(untold) > 0 {
		for i, place := range untold {
			untold[i] = w.PathOf(place)
		}
		played[len(played)-1].Result.Untold = []string{
			"A dry run cannot tell whether newer work is in the way in " + refusal.List(untold) + ", as other steps change that first.",
		}
	}
	return played, err
}
