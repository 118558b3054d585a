package workspace

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/lostpins"
)

// A DroppedPin is one that a merge gave up, and that the user has not dealt with yet.
type DroppedPin struct {
	lostpins.Pin
	// Project is the path of the project whose snapshot was merged.
	Project string `json:"project"`
	// Warning says what happened, and both ways out.
	Warning string `json:"-"`
}

// DroppedPins lists what status, commit and publish have to mention.
func DroppedPins(ctx context.Context, w *Workspace, survey *Survey) ([]DroppedPin, error) {
	var all []DroppedPin
	for _, project := range survey.Projects() {
		place := func(name string) lostpins.Place {
			at := lostpins.Place{Project: w.FromCwd(project.Path)}
			if i := slices.IndexFunc(project.Components, func(c *Component) bool { return c.Name == name }); i >= 0 {
				at.Dir, at.Repo = w.FromCwd(project.Components[i].Path), project.Components[i].Repo
			}
			return at
		}
		pins, err := lostpins.Pending(ctx, project.Repo, project.Pins, func(name string) vcs.Repository { return place(name).Repo })
		if err != nil {
			return nil, err
		}
		for _, pin := range pins {
			all = append(all, DroppedPin{Pin: pin, Project: project.Path, Warning: pin.Warning(ctx, place(pin.Component))})
		}
	}
	return all, nil
}
