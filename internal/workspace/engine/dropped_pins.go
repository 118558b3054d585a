package engine

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/internal/workspace/lostpins"
)

// DroppedPins is workspace.DroppedPins at the end of an operation, whose undo brings back the reminders that it ended.
func (w *Writer) DroppedPins(ctx context.Context, survey *workspace.Survey) ([]workspace.DroppedPin, error) {
	if w.forecast != nil {
		return w.foreseeDroppedPins(ctx, survey)
	}
	if w.operation == nil || w.operation.IsEmpty() {
		return workspace.DroppedPins(ctx, w.Workspace, survey)
	}
	var all []workspace.DroppedPin
	for _, project := range survey.Projects() {
		if project.Repo == nil {
			continue
		}
		if err := w.RecordNote(project.Repo, lostpins.FileName, func() error {
			pins, err := workspace.DroppedPinsOf(ctx, w.Workspace, project, nil)
			all = append(all, pins...)
			return err
		}); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// recordDropped notes the pins that a change has given up.
func (w *Writer) recordDropped(joiner *integrate.Joiner) error {
	if w.forecast != nil {
		w.forecast.joiners = append(w.forecast.joiners, joiner)
		return nil
	}
	return joiner.RecordDropped(w.RecordNote)
}

// foreseeDroppedPins is DroppedPins for the snapshots as the real run would leave them.
func (w *Writer) foreseeDroppedPins(ctx context.Context, survey *workspace.Survey) ([]workspace.DroppedPin, error) {
	var all []workspace.DroppedPin
	for _, project := range survey.Projects() {
		future := &lostpins.Future{Pins: project.Pins}
		if planned := w.forecast.projects[project.ID]; planned != nil {
			remaining, stays := *project, lookup.Keys(planned.Components, func(c *workspace.Component) string { return c.Name })
			remaining.Components = slices.DeleteFunc(slices.Clone(project.Components), func(c *workspace.Component) bool { return !stays[c.Name] })
			future.Pins, project = planned.Pins, &remaining
		}
		for _, joiner := range w.forecast.joiners {
			future.Dropped = append(future.Dropped, joiner.Dropped(project.ID)...)
		}
		pins, err := workspace.DroppedPinsOf(ctx, w.Workspace, project, future)
		if err != nil {
			return nil, err
		}
		all = append(all, pins...)
	}
	return all, nil
}
