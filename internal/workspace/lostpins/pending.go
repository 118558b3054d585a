package lostpins

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/snapshot"
)

// Pending returns the dropped pins that the project's pins do not contain yet. component gives the
// repository of the component with that name, or nil. project may be nil. With nothing recorded,
// which is the rule, it costs one failed open.
func Pending(ctx context.Context, project vcs.Repository, pins snapshot.Pins, component func(name string) vcs.Repository) ([]Pin, error) {
	entries, err := read(project)
	if len(entries) == 0 {
		return nil, err
	}
	now, err := project.Position(ctx)
	if err != nil {
		return nil, err
	}
	var pending []Pin
	var remaining []entry
	for _, e := range entries {
		if e.aborted(ctx, project, now) {
			continue
		}
		contained := Contains(ctx, component(e.Component), pins[e.Component], e.Dropped)
		if !contained {
			pending = append(pending, e.Pin)
		}
		// A visit to the branch that the pin came from settles nothing.
		if !contained || e.At.Branch != "" && e.At.Branch != now.Branch {
			remaining = append(remaining, e)
		}
	}
	if len(remaining) < len(entries) {
		// Only tidying: a reader must also work in a workspace that it cannot write.
		_ = write(project, remaining)
	}
	return pending, nil
}

// Contains reports whether a pin is known to hold the dropped one. repo may be nil.
func Contains(ctx context.Context, repo vcs.Repository, pin, dropped vcs.Revision) bool {
	if pin == dropped || pin == "" || repo == nil {
		return pin == dropped
	}
	contained, err := repo.Contains(ctx, pin, dropped)
	return contained && err == nil
}
