package engine

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A SnapshotPlan is what recording one project's pins would do.
type SnapshotPlan struct {
	Project *workspace.Project
	Pins    snapshot.Pins
	// Entries has one for each component that was considered, in path order.
	Entries []*PinEntry
	Orphans []Orphan
	// Files is empty when the snapshot, or what stands for it, stays as it is.
	Files []FileChange
}

// An Orphan is a pin that goes because no component has its name.
type Orphan struct {
	Name string
	Pin  vcs.Revision
}

// A PinEntry is the verdict on one component.
type PinEntry struct {
	*workspace.Component
	Verdict Verdict
	// Head is empty for a component that is missing. It lacks the patches that the component carries.
	Head vcs.Revision
	// UserCommits counts the commits of the user's that a stale or fixed component holds.
	UserCommits int
	// CutOff is set if a shallow clone ends between the pin and those commits, so that they may be built on it after all.
	CutOff bool

	baseline workspace.Baseline
	// checkedOut is Head with those patches.
	checkedOut vcs.Revision
}

// A Verdict says what a snapshot does with a component's pin.
type Verdict uint8

// Only Recorded changes the pin.
const (
	// Current is a tree that is at its pin.
	Current Verdict = iota
	Recorded
	// Absent is a component that is missing, or has no commit.
	Absent
	// Stale is a tree whose pin has changed under it.
	Stale
	// Overridden is a component whose revision or branch the local file sets, or that holds
	// what a subscription brought in.
	Overridden
	// Fixed is a tree that has left a revision which its manifest gives, and which is not ours to change.
	Fixed
	// Uncarried is a tree that carries patches, and holds commits which are neither those nor its remote's.
	Uncarried
)

// UsualVerdict returns the verdict of PlanSnapshot on a component that the user has not named.
func UsualVerdict(ctx context.Context, c *workspace.Component) (Verdict, error) {
	entry := &PinEntry{Component: c}
	err := entry.judge(ctx, false)
	return entry.Verdict, err
}

// PlanSnapshot works out a project's new pins, and writes nothing. With named, only those of its
// components are recorded, stale and overridden ones too.
func PlanSnapshot(ctx context.Context, s *workspace.Survey, project *workspace.Project, named []*workspace.Component) (*SnapshotPlan, error) {
	plan := &SnapshotPlan{Project: project, Pins: snapshot.Pins{}}
	isNamed := lookup.Set(named)
	for _, c := range project.Components {
		if !c.Config.Personal && (len(named) == 0 || isNamed[c]) {
			plan.Entries = append(plan.Entries, &PinEntry{Component: c})
		}
	}
	err := parallel.Each(s.Workspace.DiskJobs(), plan.Entries, func(entry *PinEntry) error {
		if err := entry.judge(ctx, len(named) > 0); err != nil {
			return fmt.Errorf("%s: %w", entry.Path, err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for i := range project.Config.Components {
		if config := &project.Config.Components[i]; project.Pins[config.Name] != "" && !config.Personal {
			plan.Pins[config.Name] = project.Pins[config.Name]
		}
	}
	for _, name := range slices.Sorted(maps.Keys(project.Pins)) {
		if plan.Pins[name] == "" {
			plan.Orphans = append(plan.Orphans, Orphan{Name: name, Pin: project.Pins[name]})
		}
	}
	for _, entry := range plan.Entries {
		if entry.Verdict == Recorded {
			plan.Pins[entry.Name] = entry.Head
		}
	}
	plan.Files, err = rewritePins(project, plan.Pins)
	return plan, err
}

func (e *PinEntry) judge(ctx context.Context, named bool) error {
	e.Verdict = Absent
	if e.Repo == nil {
		return nil
	}
	at, err := e.Repo.Position(ctx)
	if e.Head = at.Revision; e.Head == "" {
		return err
	}
	if e.baseline, err = e.BaselineOf(ctx, e.Repo, e.Pin); err != nil {
		return err
	}
	e.checkedOut = e.Head
	if e.Carries() {
		e.Head = workspace.WithoutPatches(ctx, e.Repo, e.Head)
	}
	switch {
	case e.Head == e.Pin:
		e.Verdict = Current
	case e.Carries() && e.WantedBy != workspace.ByLocal && !workspace.IsVendors(ctx, e.Repo, e.Head):
		e.Verdict = Uncarried
	case e.WhyFixed() != nil:
		e.Verdict = Fixed
		own, _ := e.Repo.Log(ctx, e.Head, e.baseline.Revision, e.Pin)
		e.UserCommits = len(own)
	case named:
		e.Verdict = Recorded
	case e.WantedBy == workspace.ByLocal, e.baseline.Override:
		e.Verdict = Overridden
	default:
		return e.judgeStale(ctx)
	}
	return nil
}

func (e *PinEntry) judgeStale(ctx context.Context) error {
	e.Verdict = Recorded
	if e.Carries() {
		e.baseline.Revision = workspace.WithoutPatches(ctx, e.Repo, e.baseline.Revision)
	}
	if e.Pin == "" || e.Pin == e.baseline.Revision {
		return nil
	}
	if e.WantedBy == workspace.ByConfig {
		// The tree is where project.cfg wants it, so it is the pin that is out of date.
		if wanted, err := e.Repo.Resolve(ctx, e.Wanted); err == nil && (wanted == e.Head || wanted == e.baseline.Revision) {
			return nil
		}
	}
	// A pin that was written by hand may be a tag or a short id.
	pin, unfetched := e.Repo.Resolve(ctx, string(e.Pin))
	stale, err := workspace.IsStale(ctx, e.Repo, e.Head, cmp.Or(pin, e.Pin), e.baseline.Revision)
	if !stale || err != nil {
		return err
	}
	e.Verdict = Stale
	var commits []vcs.Commit
	if unfetched == nil {
		commits, err = integrate.UserCommits(ctx, e.Repo, e.Head, e.baseline.Revision, pin)
	} else if e.baseline.Revision != "" {
		commits, err = e.Repo.Log(ctx, e.Head, e.baseline.Revision)
	}
	e.UserCommits = len(commits)
	e.CutOff = len(commits) > 0 && unfetched == nil && vcs.IsInDoubt(ctx, e.Repo, e.Head, pin) &&
		vcs.IsInDoubt(ctx, e.Repo, pin, commits[len(commits)-1].Revision)
	return err
}

// PinsChange reports whether a pin would be added, moved or removed. The file's layout does not count.
func (p *SnapshotPlan) PinsChange() bool { return !maps.Equal(p.Pins, p.Project.Pins) }

// WriteSnapshots replaces the snapshots and remembers each recorded revision, all or nothing. A dry run
// only gives the projects their new pins.
func (w *Writer) WriteSnapshots(ctx context.Context, plans ...*SnapshotPlan) error {
	var files []FileChange
	var baselines journal.Stage
	for _, plan := range plans {
		files = append(files, plan.Files...)
		for _, entry := range plan.Entries {
			if entry.Verdict != Current && entry.Verdict != Recorded {
				continue
			}
			baseline, stored := entry.baseline.Baseline, entry.baseline.Stored
			baseline.Revision, baseline.Override = entry.checkedOut, false
			if !baseline.Equal(stored) {
				baselines = append(baselines, &journal.SetBaseline{Path: w.Place(entry.Path), Old: stored, New: baseline})
			}
			baselines = append(baselines, w.bookmarkStep(ctx, entry.Component, entry.Head)...)
		}
	}
	if w.forecast == nil {
		if err := w.writeWithNotes(ctx, w.fileStage(files), baselines); err != nil {
			return err
		}
	}
	for _, plan := range plans {
		plan.Project.Pins = plan.Pins
		if len(plan.Files) > 0 && plan.Project.Kind == workspace.MetaFiles {
			plan.Project.SnapshotFile = plan.Files[0].New
		}
	}
	return nil
}
