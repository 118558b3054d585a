package workflow

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/dropped"
	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A DroppedPin is one that a merge gave up, and that the user has not dealt with yet.
type DroppedPin struct {
	dropped.Pin
	// Project is the path of the project whose snapshot was merged.
	Project string `json:"project"`
	// Warning says what happened, and both ways out.
	Warning string `json:"-"`
}

// DroppedPins lists what status, commit and publish have to mention.
func DroppedPins(ctx context.Context, w *engine.Workspace, survey *engine.Survey) ([]DroppedPin, error) {
	var all []DroppedPin
	for _, project := range survey.Projects() {
		place := func(name string) dropped.Place {
			at := dropped.Place{Project: w.FromCwd(project.Path)}
			if i := slices.IndexFunc(project.Components, func(c *engine.Component) bool { return c.Name == name }); i >= 0 {
				at.Dir, at.Repo = w.FromCwd(project.Components[i].Path), project.Components[i].Repo
			}
			return at
		}
		pins, err := dropped.Pending(ctx, project.Repo, project.Pins, func(name string) vcs.Repository { return place(name).Repo })
		if err != nil {
			return nil, err
		}
		for _, pin := range pins {
			all = append(all, DroppedPin{Pin: pin, Project: project.Path, Warning: pin.Warning(ctx, place(pin.Component))})
		}
	}
	return all, nil
}

// findOrDropped is Survey.FindAll, except that a word may also name a component that a merge deleted.
// That goes before a subproject's component of the same name.
func findOrDropped(ctx context.Context, w *engine.Workspace, survey *engine.Survey, words []string) (named []*engine.Component, deleted []string, err error) {
	for _, word := range words {
		c, unknown := survey.Find(word)
		if unknown == nil && c.Project == survey.Root {
			named = append(named, c)
			continue
		}
		pins, err := DroppedPins(ctx, w, survey)
		switch {
		case err != nil:
			return nil, nil, err
		case slices.ContainsFunc(pins, func(pin DroppedPin) bool { return pin.Project == "." && pin.Component == word }):
			deleted = append(deleted, word)
		case unknown != nil:
			return nil, nil, unknown
		default:
			named = append(named, c)
		}
	}
	return named, deleted, nil
}

// dismissDropped takes the naming of a component as the user's word that its pin is right.
func dismissDropped(w *engine.Workspace, survey *engine.Survey, named []*engine.Component, deleted []string) error {
	names := map[*engine.Project][]string{survey.Root: deleted}
	for _, c := range named {
		names[c.Project] = append(names[c.Project], c.Name)
	}
	for project, components := range names {
		if project.Repo != nil && len(components) > 0 {
			dismiss := func() error {
				_, err := dropped.Dismiss(project.Repo, components...)
				return err
			}
			if err := w.RecordNote(project.Repo, dropped.FileName, dismiss); err != nil {
				return err
			}
		}
	}
	return nil
}
