package commit

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/changeid"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate/pinlist"
	"github.com/scmproj/git-scmproj/internal/workspace/staging"
	"github.com/scmproj/git-scmproj/meta"
)

func (c *committer) commitProject(ctx context.Context, project *workspace.Project) error {
	for _, component := range project.Components {
		var err error
		if tree := c.trees[component.ID]; tree != nil && component.Sub != nil {
			err = c.commitProject(ctx, component.Sub)
		} else if tree != nil && tree.hasCommit() {
			err = c.commit(ctx, tree, pinUpdate{})
		}
		if err != nil {
			return err
		}
	}
	tree := c.trees[project.ID]
	plan, err := c.planSnapshot(ctx, project)
	if err != nil {
		return err
	}
	if !plan.PinsChange() {
		// A snapshot that would only be reformatted gets no commit.
		plan.Files = nil
	}
	c.report.Plans = append(c.report.Plans, plan)
	c.report.Files = append(c.report.Files, plan.Files...)
	if err := c.w.WriteSnapshots(ctx, plan); err != nil {
		return err
	}
	if project.Repo == nil {
		return nil
	}
	return c.commitPins(ctx, tree, plan)
}

// commitPins commits a project whose snapshot is written.
func (c *committer) commitPins(ctx context.Context, tree *commitTree, plan *engine.SnapshotPlan) error {
	moved, err := c.movedPins(ctx, tree, plan)
	if err != nil {
		return err
	}
	if plan.Project.Kind != workspace.MetaFiles {
		return c.commitOtherPins(ctx, tree, plan, moved)
	}
	metaFiles, err := tree.changedMetaFiles(ctx, plan)
	if err != nil {
		return err
	}
	staged := slices.Clone(metaFiles)
	// A meta file that is back to what is committed gets staged, but is no reason for a commit.
	addsNothing := func(file string) bool {
		if file == meta.SnapshotPath && len(plan.Files) > 0 {
			return len(moved) == 0
		}
		return slices.Contains(staged, file) && tree.differsOnlyInIndex(ctx, file)
	}
	metaFiles, tree.files = slices.DeleteFunc(metaFiles, addsNothing), slices.DeleteFunc(tree.files, addsNothing)
	if len(moved) == 0 && len(metaFiles) == 0 && !tree.hasCommit() {
		if len(staged) == 0 {
			return nil
		}
		return c.record(ctx, tree, func() error { return vcs.CommitterOf(tree.repo).Stage(ctx, staged...) })
	}
	for _, file := range metaFiles {
		if !slices.Contains(tree.files, file) {
			tree.files = append(tree.files, file)
		}
	}
	return c.commit(ctx, tree, pinUpdate{plan: plan, moved: moved, toStage: staged, paths: metaFiles})
}

// A pinUpdate is what a project's commit holds beside the user's changes. It is zero for a tree that is no project.
type pinUpdate struct {
	plan  *engine.SnapshotPlan
	moved []pinlist.Move
	// toStage are the files that go in whether or not the user has staged them.
	toStage []string
	// paths are all that is committed in a project that only lies above a named component.
	paths []string
}

// commit makes a tree's commit, and adds it to the report.
func (c *committer) commit(ctx context.Context, tree *commitTree, pins pinUpdate) error {
	made := Made{Path: tree.path, Pins: append([]pinlist.Move{}, pins.moved...), Amended: tree.amends()}
	made.Files = slices.DeleteFunc(append([]string{}, tree.files...), func(file string) bool { return file == meta.SnapshotPath })
	if made.Amended {
		unpublished, _ := tree.repo.Unpublished(ctx, tree.own[0].Revision)
		made.ReplacesPushed = unpublished == 0
	} else if pins.plan != nil {
		c.warnOfLost(ctx, pins.plan.Project, pins.moved)
	}
	err := c.record(ctx, tree, func() (err error) {
		made.Said, err = c.stageAndCommit(ctx, tree, pins)
		return err
	})
	if err != nil {
		return err
	}
	at, err := tree.repo.Position(ctx)
	if made.Branch = at.Branch; !c.DryRun {
		made.Revision = at.Revision
	} else if tree.placement != nil {
		made.Branch = tree.placement.Branch
	}
	tree.committed, c.report.NeedsReview = true, c.report.NeedsReview || c.isUnderReview(tree)
	c.report.Commits = append(c.report.Commits, made)
	return err
}

// stageAndCommit returns what the hooks printed.
func (c *committer) stageAndCommit(ctx context.Context, tree *commitTree, pins pinUpdate) (said string, _ error) {
	commit := vcs.NewCommit{Message: c.messageFor(tree), All: c.All && tree.inFull, SignOff: c.SignOff, Amend: tree.amends()}
	if !tree.inFull && !tree.merging {
		commit.Only = pins.paths
	}
	if plan := pins.plan; plan != nil {
		if commit.Amend {
			if err := c.mendEarlierPins(ctx, tree, plan); err != nil {
				return "", err
			}
		}
		if plan.Project.Kind == workspace.MetaFiles {
			if commit.Amend {
				// The list also has the pins that the replaced commit moved.
				pins.moved = pinlist.InNameOrder(pinlist.Compare(pinsOfParent(ctx, plan.Project), plan.Pins))
			}
			commit.Message = pinlist.Add(commit.Message, pins.moved)
		}
	}
	repo := vcs.CommitterOf(tree.repo)
	if err := staging.Add(ctx, tree.repo, tree.newFiles); err != nil {
		return "", err
	}
	if err := repo.Stage(ctx, pins.toStage...); err != nil {
		return "", err
	}
	commit.Message = changeid.Add(commit.Message, c.takeChangeID(ctx, tree))
	return repo.Commit(ctx, commit)
}

// record stages or commits in a tree as a step of the operation, unless this is a dry run.
func (c *committer) record(ctx context.Context, tree *commitTree, change func() error) error {
	if c.DryRun {
		return nil
	}
	if err := c.w.RecordCommit(ctx, tree.path, vcs.CommitterOf(tree.repo), c.messageFor(tree), change); err != nil {
		return c.refuseAfterFailure(tree, err)
	}
	return nil
}

// refuseAfterFailure says where a commit failed, and which repositories were committed before it.
func (c *committer) refuseAfterFailure(tree *commitTree, err error) error {
	refused := &refusal.Error{
		Summary: "nothing was committed: a commit failed", Reasons: []refusal.Reason{refusal.Because(tree.path, err)},
		Next: "Fix that, and run the same command again: it does what is left.",
	}
	var done []string
	for _, made := range c.report.Commits {
		done = append(done, made.Path)
	}
	if len(done) > 0 {
		refused.Summary = "committed in " + refusal.List(done) + ", but not in the rest"
	}
	return refused
}
