package integrate

import (
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/lostpins"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/merge"
)

// droppedPins are those that one project gave up.
type droppedPins struct {
	repo vcs.Repository
	// at is where the project was before it moved, so that an undo also silences the reminder.
	at   vcs.Position
	pins []lostpins.Pin
}

func (j *Joiner) drop(ctx context.Context, project *Project, conflict merge.Conflict) error {
	at, err := project.Repo.Position(ctx)
	if err != nil {
		return err
	}
	pin := lostpins.Pin{Component: conflict.Name, Kept: conflict.Kept(), Dropped: conflict.Dropped()}
	if c := project.Components[conflict.Name]; c != nil && pin.Kept == "" {
		pin.URL, pin.Path = c.Config.URL, c.Config.Path
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.drops[project.ID] == nil {
		j.drops[project.ID] = &droppedPins{repo: project.Repo, at: at}
	}
	// A rebase meets each of the user's pins of a deleted component, and the last one stands for all.
	earlier := slices.DeleteFunc(j.drops[project.ID].pins, func(other lostpins.Pin) bool { return other.Component == pin.Component && other.Kept == "" })
	j.drops[project.ID].pins = append(earlier, pin)
	return nil
}

// Dropped lists the pins that a project has given up, and that are not recorded yet.
func (j *Joiner) Dropped(project state.ID) []lostpins.Pin {
	j.mu.Lock()
	defer j.mu.Unlock()
	if dropped := j.drops[project]; dropped != nil {
		return dropped.pins
	}
	return nil
}

// RecordDropped writes down the pins that were given up, for status to mention. Call it once the
// projects have moved. Each write goes through journal.
func (j *Joiner) RecordDropped(journal func(project vcs.Repository, name string, write func() error) error) (err error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	for _, project := range j.drops {
		write := func() error { return lostpins.Record(project.repo, project.at, true, project.pins) }
		err = errors.Join(err, journal(project.repo, lostpins.FileName, write))
	}
	clear(j.drops)
	return err
}

// Recover merges the pin that plain git dropped from a project with the one that it kept, if the
// component is built on just one of the two. It returns "" for pins that do not join easily.
func (j *Joiner) Recover(ctx context.Context, c *Component, head, kept, lost vcs.Revision) vcs.Revision {
	mine, theirs := kept, lost
	hasKept := vcs.Reaches(ctx, c.Repo, head, kept)
	hasLost := vcs.Reaches(ctx, c.Repo, head, lost)
	if hasLost {
		mine, theirs = lost, kept
	}
	if hasKept == hasLost || c.fetch(ctx, "", kept, lost) != nil {
		return ""
	}
	// Someone may have meant to take the pin back.
	if wentBack, err := workspace.WentBack(ctx, c.Repo, lost, kept); wentBack || err != nil {
		return ""
	}
	holder := kept
	if hasKept {
		// The user may have rebased the dropped commits.
		holder = head
	}
	if landed, err := c.Repo.Landed(ctx, lost, "", holder); landed || err != nil {
		return ""
	}
	merged, err := j.Join(ctx, c.ID, c.Repo, Request{Tip: mine, Other: theirs})
	if err != nil {
		return ""
	}
	j.note(c.ID, &JoinedPin{Path: c.Path, Mine: mine, Theirs: theirs, Pin: merged.Revision, made: merged})
	return merged.Revision
}
