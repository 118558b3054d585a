package commit

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/lostpins"
)

// findNamed is Survey.FindAll, except that a word may also name a component that a merge deleted.
// If a subproject has a component of that name too, the deleted one is meant.
func findNamed(ctx context.Context, w *workspace.Workspace, survey *workspace.Survey, words []string) (named []*workspace.Component, deleted []string, err error) {
	for _, word := range words {
		c, unknown := survey.Find(word)
		if unknown == nil && c.Project == survey.Root {
			named = append(named, c)
			continue
		}
		pins, err := workspace.DroppedPins(ctx, w, survey)
		switch {
		case err != nil:
			return nil, nil, err
		case slices.ContainsFunc(pins, func(pin workspace.DroppedPin) bool { return pin.Project == "." && pin.Component == word }):
			deleted = append(deleted, word)
		case unknown != nil:
			return nil, nil, unknown
		default:
			named = append(named, c)
		}
	}
	return named, deleted, nil
}

// dismissDropped ends the reminders of dropped pins for the named components: by naming one, the user
// says that its pin is right.
func dismissDropped(w *engine.Writer, survey *workspace.Survey, named []*workspace.Component, deleted []string) error {
	names := map[*workspace.Project][]string{survey.Root: deleted}
	for _, c := range named {
		names[c.Project] = append(names[c.Project], c.Name)
	}
	for project, components := range names {
		if project.Repo != nil && len(components) > 0 {
			dismiss := func() error {
				_, err := lostpins.Dismiss(project.Repo, components...)
				return err
			}
			if err := w.RecordNote(project.Repo, lostpins.FileName, dismiss); err != nil {
				return err
			}
		}
	}
	return nil
}
