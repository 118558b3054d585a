package workspace

import (
	"context"
	"path"
	"sync"

	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/lostpins"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/snapshot"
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
		pins, err := DroppedPinsOf(ctx, w, project, nil)
		if err != nil {
			return nil, err
		}
		all = append(all, pins...)
	}
	return all, nil
}

// DroppedPinsOf is DroppedPins for one project, without its subprojects. future is nil except in a dry run.
func DroppedPinsOf(ctx context.Context, w *Workspace, project *Project, future *lostpins.Future) ([]DroppedPin, error) {
	byName := sync.OnceValue(func() map[string]*Component {
		return lookup.First(project.Components, func(c *Component) string { return c.Name })
	})
	place := func(name string) lostpins.Place {
		at := lostpins.Place{Project: w.FromCwd(project.Path), IsSubproject: project.Owner != nil, HasSubmodules: project.Kind == Submodules}
		if c := byName()[name]; c != nil {
			at.Dir, at.Repo = w.FromCwd(c.Path), c.Repo
		}
		return at
	}
	pending, err := lostpins.Pending(ctx, lostpins.Project{
		Repo: project.Repo, Pins: project.Pins, Future: future,
		PinsAt: func(revision vcs.Revision) snapshot.Pins {
			// A revision that cannot be read pins nothing.
			pins, _ := PinsAt(ctx, project.Repo, revision)
			return pins
		},
		Component: func(name string) vcs.Repository { return place(name).Repo },
	})
	var pins []DroppedPin
	for _, pin := range pending {
		at := place(pin.Component)
		if at.Dir == "" && state.IsPlace(pin.Path) && pin.Path != "" {
			// The tree of a deleted component is left in place while it holds work.
			at.Repo, _ = w.Site().Open(w.Place(path.Join(project.Path, pin.Path)))
		}
		pins = append(pins, DroppedPin{Pin: pin, Project: project.Path, Warning: pin.Warning(ctx, at)})
	}
	return pins, err
}
