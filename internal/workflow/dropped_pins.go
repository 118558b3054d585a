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
		find := func(name string) (dir string, repo vcs.Repository) {
			if i := slices.IndexFunc(project.Components, func(c *engine.Component) bool { return c.Name == name }); i >= 0 {
				return w.FromCwd(project.Components[i].Path), project.Components[i].Repo
			}
			return "", nil
		}
		pins, err := dropped.Pending(ctx, project.Repo, project.Pins, func(name string) vcs.Repository {
			_, repo := find(name)
			return repo
		})
		if err != nil {
			return nil, err
		}
		for _, pin := range pins {
			dir, repo := find(pin.Component)
			all = append(all, DroppedPin{Pin: pin, Project: project.Path, Warning: pin.Problem() + "\n" + pin.Advice(ctx, dir, repo)})
		}
	}
	return all, nil
}

// findOrDropped is Survey.FindAll, except that a word may also name a component that a merge deleted.
func findOrDropped(ctx context.Context, w *engine.Workspace, survey *engine.Survey, words []string) (named []*engine.Component, deleted []string, err error) {
	for _, word := range words {
		c, unknown := survey.Find(word)
		if unknown == nil {
			named = append(named, c)
			continue
		}
		pins, err := DroppedPins(ctx, w, survey)
		if err != nil {
			return nil, nil, err
		}
		if !slices.ContainsFunc(pins, func(pin DroppedPin) bool { return pin.Project == "." && pin.Component == word }) {
			return nil, nil, unknown
		}
		deleted = append(deleted, word)
	}
	return named, deleted, nil
}

// dismissDropped takes the naming of a component as the user's word that its pin is right.
func dismissDropped(survey *engine.Survey, named []*engine.Component, deleted []string) error {
	names := map[*engine.Project][]string{survey.Root: deleted}
	for _, c := range named {
		names[c.Project] = append(names[c.Project], c.Name)
	}
	for project, components := range names {
		if project.Repo != nil && len(components) > 0 {
			if _, err := dropped.Dismiss(project.Repo, components...); err != nil {
				return err
			}
		}
	}
	return nil
}
