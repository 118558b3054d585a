package commit

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// planSnapshot plans all of a project's pins, by the usual rules. In a project that only lies above a
// named component, it pins just the components that take part, even stale or overridden ones.
func (c *committer) planSnapshot(ctx context.Context, project *workspace.Project) (*engine.SnapshotPlan, error) {
	if c.trees[project.ID].inFull {
		return engine.PlanSnapshot(ctx, c.survey, project, nil)
	}
	return engine.PlanSnapshot(ctx, c.survey, project, slices.DeleteFunc(slices.Clone(project.Components), func(component *workspace.Component) bool {
		return c.trees[component.ID] == nil
	}))
}

// checkPins adds a reason for each component whose commit could not be pinned. It reports whether
// project will get a commit.
func (c *committer) checkPins(ctx context.Context, project *workspace.Project, reasons *[]refusal.Reason) (bool, error) {
	plan, err := c.planSnapshot(ctx, project)
	if err != nil {
		return false, err
	}
	own := c.trees[project.ID]
	if err := c.findPatchFiles(ctx, own, project); err != nil {
		return false, err
	}
	// A snapshot that cannot be read pins nothing.
	committed, _ := project.CommittedPins(ctx)
	commits := own.hasCommit() || plan.PinsChange() || own.hasChangedMetaFile(project)
	if project.Kind != workspace.MetaFiles {
		commits = own.hasCommit() || !maps.Equal(plan.Pins, committed)
	}
	for _, entry := range plan.Entries {
		t := c.trees[entry.ID]
		if t == nil {
			continue
		}
		innerCommits := t.hasCommit()
		if entry.Sub != nil {
			if innerCommits, err = c.checkPins(ctx, entry.Sub, reasons); err != nil {
				return false, err
			}
		}
		t.getsCommit, t.getsPinned = innerCommits, entry.Verdict == engine.Recorded || entry.Verdict == engine.Current && entry.Head != committed[entry.Name]
		commits = commits || innerCommits && entry.Verdict != engine.Overridden && entry.WhyFixed() == nil && !entry.Carries()
		if err := c.checkPin(ctx, entry, innerCommits); err != nil {
			*reasons = append(*reasons, refusal.Because(entry.Path, err))
		}
	}
	if project.Kind == workspace.Manifest && own.repo != nil {
		if err := c.choosePinFiles(ctx, own, project, c.movingIDs(plan, committed)); err != nil {
			*reasons = append(*reasons, refusal.Because(own.path, err))
		}
		commits = own.hasCommit() || len(own.pinFiles) > 0
	}
	own.getsCommit = commits
	return commits, nil
}

func (c *committer) checkPin(ctx context.Context, entry *engine.PinEntry, commits bool) error {
	if operation := entry.Repo.Underway(ctx); operation != "" && operation != "merge" && (commits || entry.Verdict == engine.Recorded) {
		return refusal.New(vcs.SayUnderway(operation), vcs.FinishOrGiveUp(entry.Repo.Kind(), c.w.FromCwd(entry.Path)))
	}
	if commits {
		if err := entry.WhyFixed(); err != nil && !errors.Is(err, workspace.ErrFloats) {
			return err
		}
	}
	if !commits || c.namedIDs.Has(entry.ID) {
		return nil
	}
	stale := entry.Verdict == engine.Stale
	if !c.trees[entry.Project.ID].inFull {
		// The user named only a component below this subproject, so the subproject must still not be stale.
		usual, err := engine.UsualVerdict(ctx, entry.Component)
		if err != nil {
			return err
		}
		stale = usual == engine.Stale
	}
	if !stale {
		return nil
	}
	word := c.w.PathWord(entry.Path)
	return refusal.New("it is out of date: its pin moved to "+entry.Pin.Short()+", which a commit here would drop",
		"bring it up to date, with your changes: git scmproj checkout --rebase "+word+
			"\nor, to pin it as it is, name it: git scmproj commit -m MESSAGE "+word)
}
