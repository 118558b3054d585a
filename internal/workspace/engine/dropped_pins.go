package engine

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/lostpins"
)

// DroppedPins is workspace.DroppedPins at the end of an operation, whose undo brings back the reminders that it ended.
func (w *Writer) DroppedPins(ctx context.Context, survey *workspace.Survey) ([]workspace.DroppedPin, error) {
	if w.operation == nil || w.operation.IsEmpty() {
		return workspace.DroppedPins(ctx, w.Workspace, survey)
	}
	var all []workspace.DroppedPin
	for _, project := range survey.Projects() {
		if project.Repo == nil {
			continue
		}
		if err := w.RecordNote(project.Repo, lostpins.FileName, func() error {
			pins, err := workspace.DroppedPinsOf(ctx, w.Workspace, project)
			all = append(all, pins...)
			return err
		}); err != nil {
			return nil, err
		}
	}
	return all, nil
}
