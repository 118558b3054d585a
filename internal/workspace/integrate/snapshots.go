package integrate

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/merge"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

var errUnreadableProject = refusal.New("its pins have to be merged, and the project that is checked out there cannot be read",
	"see what is wrong: git scmproj status")

// mergeSnapshots merges a project's snapshots by the table, except for the rows that would drop a pin.
// project is nil if it cannot be read. last are the pins in the newest of the user's commits.
func (j *Joiner) mergeSnapshots(ctx context.Context, project *Project, sides vcs.Sides, last snapshot.Pins, rebasing bool) ([]byte, error) {
	file := meta.SnapshotPath
	if project != nil {
		file = project.SnapshotFile
	}
	pins, conflicts, err := mergeByTable(file, sides)
	if err != nil {
		return nil, err
	}
	if project == nil && len(conflicts) > 0 {
		return nil, errUnreadableProject
	}
	outcome := pinOutcome{pins: pins}
	for _, conflict := range conflicts {
		pin, err := j.choosePin(ctx, project, conflict, last[conflict.Name], rebasing)
		if errors.Is(err, errNeedsNewPin) {
			return nil, &vcs.ConflictError{Paths: []string{meta.SnapshotPath}}
		}
		outcome.set(project, conflict.Name, pin, err)
	}
	return outcome.snapshot(project.styleFor(sides), "both sides moved the pin of ")
}

// mergeKeepingMine merges snapshots for a trial: it touches no component, and notes nothing.
func mergeKeepingMine(sides vcs.Sides, _ bool) ([]byte, error) {
	pins, _, err := mergeByTable(meta.SnapshotPath, sides)
	return snapshot.Format(pins, styleOf(sides.Other)), err
}

func mergeByTable(file string, sides vcs.Sides) (snapshot.Pins, []merge.Conflict, error) {
	parsed, err := parseSides(file, sides)
	if err != nil {
		return nil, nil, err
	}
	pins, conflicts := merge.Pins(parsed.base, parsed.this, parsed.other)
	return pins, conflicts, nil
}

// pinSides are vcs.Sides, parsed.
type pinSides struct{ base, this, other snapshot.Pins }

func parseSides(file string, sides vcs.Sides) (pinSides, error) {
	base, baseErr := snapshot.Parse(file, sides.Base)
	this, thisErr := snapshot.Parse(file, sides.This)
	other, otherErr := snapshot.Parse(file, sides.Other)
	return pinSides{base, this, other}, cmp.Or(baseErr, thisErr, otherErr)
}

func styleOf(data []byte) snapshot.Style {
	if bytes.Contains(data, []byte("\n\n")) {
		return snapshot.Spaced
	}
	return snapshot.Compact
}

// reasons says why a component's pins were not joined. For a subproject, the reasons lie in its components.
func (p *Project) reasons(name string, err error) []refusal.Reason {
	if listing, ok := errors.AsType[*refusal.Error](err); ok && len(listing.Reasons) > 0 {
		return listing.Reasons
	}
	if c := p.Components[name]; c != nil {
		name = c.Path
	}
	return []refusal.Reason{refusal.Because(name, err)}
}

// A pinOutcome gathers what became of the pins of one snapshot.
type pinOutcome struct {
	pins     snapshot.Pins
	reasons  []refusal.Reason
	isHalted bool
}

// set takes a component's new pin, or the failure to get one. One that has halted is pinned as far as it has come.
func (o *pinOutcome) set(project *Project, name string, pin vcs.Revision, err error) {
	if halt := asHalt(err); halt != nil {
		pin, o.isHalted = halt.Onto, true
	} else if err != nil {
		o.reasons = append(o.reasons, project.reasons(name, err)...)
	}
	if pin != "" {
		o.pins[name] = pin
	}
}

// snapshot is what vcs.Join's MergeFile returns. summary is followed by a count of components.
func (o *pinOutcome) snapshot(style snapshot.Style, summary string) ([]byte, error) {
	if len(o.reasons) > 0 {
		return nil, &refusal.Error{Summary: summary + refusal.Count(len(o.reasons), "component"), Reasons: o.reasons}
	}
	if o.isHalted {
		return snapshot.Format(o.pins, style), vcs.ErrHaltedBelow
	}
	return snapshot.Format(o.pins, style), nil
}

// styleFor returns the style of a joined snapshot. p may be nil.
func (p *Project) styleFor(sides vcs.Sides) snapshot.Style {
	switch {
	case p == nil:
		return styleOf(sides.Other)
	case p.Style == nil:
		return styleOf(slices.Concat(sides.This, sides.Other))
	}
	return *p.Style
}
