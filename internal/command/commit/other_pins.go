package commit

import (
	"context"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate/pinlist"
)

// commitOtherPins is commitPins for a project of submodules or a manifest's. Its message gets no list of pins, so
// that the commit is like any of the team's.
func (c *committer) commitOtherPins(ctx context.Context, tree *commitTree, plan *engine.SnapshotPlan, moved []pinlist.Move) error {
	project := plan.Project
	// staged are the files that go in whether or not the user has staged them, and links the gitlinks, which are staged.
	var staged, links []string
	if project.Kind == workspace.Manifest {
		staged = tree.changedManifests(plan, len(moved) > 0)
	} else {
		for _, entry := range plan.Entries {
			if slices.ContainsFunc(moved, func(pin pinlist.Move) bool { return pin.Name == entry.Name }) {
				links = append(links, entry.Config.Path)
			}
		}
		if !tree.inFull && !tree.merging {
			moved = slices.DeleteFunc(moved, func(pin pinlist.Move) bool { return c.trees[project.ID.Child(pin.Name)] == nil })
		}
		tree.files = slices.DeleteFunc(tree.files, func(file string) bool { return slices.Contains(project.Store.Paths(), file) })
	}
	if len(moved) == 0 && !tree.hasCommit() {
		return nil
	}
	if !tree.amends() {
		c.warnOfLost(ctx, project, moved)
	}
	commit := vcs.NewCommit{All: c.All && tree.inFull}
	if !tree.inFull && !tree.merging {
		commit.Only = append(links, staged...)
	}
	tree.files = slices.Compact(slices.Sorted(slices.Values(append(tree.files, staged...))))
	return c.commit(ctx, tree, Made{Pins: moved}, plan, staged, commit)
}

// changedManifests lists the files of a manifest that hold a moved pin. Each goes in whole, with the user's other edits.
func (t *commitTree) changedManifests(plan *engine.SnapshotPlan, hasMoved bool) []string {
	return slices.DeleteFunc(plan.Project.Store.Paths(), func(file string) bool {
		isRewritten := slices.ContainsFunc(plan.Files, func(change engine.FileChange) bool { return change.Path == path.Join(t.path, file) })
		return !isRewritten && (!hasMoved || !slices.ContainsFunc(t.changes, func(change vcs.Change) bool { return change.Path == file }))
	})
}
