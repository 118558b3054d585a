package lostpins

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A Project is what Pending needs to know of one.
type Project struct {
	// Repo may be nil.
	Repo vcs.Repository
	Pins snapshot.Pins
	// PinsAt returns the pins that a revision of Repo holds.
	PinsAt func(vcs.Revision) snapshot.Pins
	// Component returns the repository of the component with that name, or nil.
	Component func(name string) vcs.Repository
	// Future, if set, takes the place of Pins. The record is then only read.
	Future *Future
}

// A Future is what a command would do to a project, were it no dry run.
type Future struct {
	Pins    snapshot.Pins
	Dropped []Pin
}

// Pending returns the dropped pins that the project's pins do not contain yet, and forgets those that its
// last commit has brought in. With nothing recorded, which is the rule, it costs one failed open.
func Pending(ctx context.Context, p Project) ([]Pin, error) {
	project := p.Repo
	entries, err := read(project)
	if p.Future != nil && err == nil {
		p.Pins, entries = p.Future.Pins, withPins(entries, entry{}, p.Future.Dropped)
	}
	if len(entries) == 0 {
		return nil, err
	}
	now, err := project.Position(ctx)
	if err != nil {
		return nil, err
	}
	var pending []Pin
	var remaining []entry
	committed := p.PinsAt(now.Revision)
	for _, e := range entries {
		if e.aborted(ctx, project, now) {
			continue
		}
		repo := p.Component(e.Component)
		isIn := holds(ctx, repo, p.Pins[e.Component], e.Dropped)
		if !isIn {
			pending = append(pending, e.Pin)
		}
		// A pin that is not committed may yet be undone, and a visit to the branch that it came from settles nothing.
		if !isIn || !holds(ctx, repo, committed[e.Component], e.Dropped) || e.At.Branch != "" && e.At.Branch != now.Branch {
			remaining = append(remaining, e)
		}
	}
	if len(remaining) < len(entries) && p.Future == nil {
		// Only tidying: a reader must also work in a workspace that it cannot write.
		_ = write(project, remaining)
	}
	return pending, nil
}

// Contains reports whether a pin is known to hold the dropped one. repo may be nil.
func Contains(ctx context.Context, repo vcs.Repository, pin, dropped vcs.Revision) bool {
	return pin == dropped || repo != nil && vcs.Reaches(ctx, repo, pin, dropped)
}

// holds is Contains for which a rebased or squashed copy will do.
func holds(ctx context.Context, repo vcs.Repository, pin, dropped vcs.Revision) bool {
	if contains := Contains(ctx, repo, pin, dropped); contains || pin == "" || repo == nil {
		return contains
	}
	landed, err := repo.Landed(ctx, dropped, "", pin)
	return landed && err == nil
}
