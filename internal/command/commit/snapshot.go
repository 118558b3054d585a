package commit

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// A SnapshotReport says what Snapshot recorded, or would record.
type SnapshotReport struct {
	// Plans has one for each project whose snapshot was looked at.
	Plans []*engine.SnapshotPlan
	// Warnings are about work that the pins do not cover.
	Warnings []string
}

// Snapshot records the HEAD of the named components, or of all of the root's. Unless write is set, it
// only says what it would record.
func Snapshot(ctx context.Context, w *engine.Writer, selection workspace.Selection, words []string, write bool) (*SnapshotReport, error) {
	survey, err := w.Load(ctx, selection)
	if err != nil {
		return nil, err
	}
	named, deleted, err := findNamed(ctx, w.Workspace, survey, words)
	if err != nil {
		return nil, err
	}
	if err := checkPinnable(w.Workspace, named); err != nil {
		return nil, err
	}
	report := &SnapshotReport{}
	for _, project := range survey.Projects() {
		lists := func(c *workspace.Component) bool { return c.Project == project }
		if len(words) == 0 && project != survey.Root || len(words) > 0 && !slices.ContainsFunc(named, lists) {
			continue
		}
		plan, err := engine.PlanSnapshot(ctx, survey, project, named)
		if err != nil {
			return nil, err
		}
		warnings := parallel.Map(w.DiskJobs(), plan.Entries, func(entry *engine.PinEntry) []string { return workOutsidePin(ctx, w.Workspace, survey, entry) })
		report.Plans, report.Warnings = append(report.Plans, plan), append(report.Warnings, slices.Concat(warnings...)...)
	}
	if !write {
		return report, nil
	}
	if err := w.WriteSnapshots(ctx, report.Plans...); err != nil {
		return nil, err
	}
	return report, dismissDropped(w, survey, named, deleted)
}

func checkPinnable(w *workspace.Workspace, named []*workspace.Component) error {
	for _, c := range named {
		if c.Config.Personal {
			return refusal.New(c.Name+" is a personal component, and those are never pinned",
				"to share it: git scmproj remove "+w.WordFor(c)+" && "+addCommand(w, c))
		}
		if c.Repo == nil {
			return refusal.New(c.Name+" is not checked out", "git scmproj checkout "+w.PathWord(c.Path))
		}
	}
	return nil
}

// addCommand returns the command that lists a component in its project, where and as it is now.
func addCommand(w *workspace.Workspace, c *workspace.Component) string {
	add := "git scmproj add " + refusal.Word(c.Config.URL) + " " + refusal.Word(c.Config.Path) + " --name " + refusal.Word(c.Name)
	return advice.Place{}.Below(w.FromCwd(c.Project.Path)).Reword(add)
}

// workOutsidePin says what a component holds that a colleague would not get from its pin.
func workOutsidePin(ctx context.Context, w *workspace.Workspace, survey *workspace.Survey, entry *engine.PinEntry) []string {
	if entry.Verdict != engine.Current && entry.Verdict != engine.Recorded {
		return nil
	}
	var warnings []string
	warn := func(text string) { warnings = append(warnings, entry.Path+": "+text) }
	if changes, err := entry.Repo.Changes(ctx); err != nil {
		warn(err.Error())
	} else if len(changes) > 0 {
		warn("the pin leaves out its uncommitted changes to " + refusal.Count(len(changes), "file"))
	}
	if unpublished, _ := entry.Repo.Unpublished(ctx, entry.Head); unpublished > 0 {
		warn("the pin holds " + refusal.Count(unpublished, "unpublished commit") + "; before you push: git scmproj publish")
	}
	if entry.WantedBy == workspace.ByConfig {
		if wanted, _ := entry.Repo.Resolve(ctx, entry.Wanted); wanted != entry.Head || entry.Verdict == engine.Recorded {
			warn(fmt.Sprintf("revision = %s (%s) hides the pin: checkout goes there instead", entry.Wanted, entry.Config.At))
		}
	}
	if entry.Sub != nil {
		if inner, err := engine.PlanSnapshot(ctx, survey, entry.Sub, nil); err == nil && inner.PinsChange() {
			warn("this subproject's own snapshot is behind\nrecord and commit it first: git scmproj -C " +
				w.PathWord(entry.Path) + " commit -m MESSAGE")
		}
	}
	return warnings
}

// CheckUpToDate fails if a pin would change, is missing or has no component.
func CheckUpToDate(w *workspace.Workspace, plans []*engine.SnapshotPlan) error {
	var missing []string
	changes := false
	for _, plan := range plans {
		changes = changes || len(plan.Orphans) > 0
		for _, entry := range plan.Entries {
			if entry.Verdict == engine.Recorded {
				changes = true
			} else if entry.Verdict != engine.Stale && entry.Pin == "" {
				missing = append(missing, w.PathWord(entry.Path))
			}
		}
	}
	const problem = "the snapshot is not up to date"
	if len(missing) > 0 {
		return refusal.New(problem, "check out and record what is missing: git scmproj checkout "+strings.Join(missing, " ")+" && git scmproj snapshot")
	}
	if changes {
		return refusal.New(problem, "record the pins: git scmproj snapshot")
	}
	return nil
}
