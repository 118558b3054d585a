package commit

import (
	"github.com/scmproj/git-scmproj/internal/text/changeid"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// A commitTree is a repository that takes part in a commit.
type commitTree struct {
	path string
	// repo is nil for a root that is no repository. component is nil for the root.
	repo      vcs.Repository
	component *workspace.Component
	// inFull is false for a project that only lies above a named component: just its meta files are committed.
	inFull  bool
	changes []vcs.Change
	// files lists the changes that the commit will hold.
	files []string
	// newFiles are the untracked ones among them.
	newFiles []string
	// pinFiles are the files of a manifest that hold a pin which moves.
	pinFiles []string
	// patchFiles are a project's carried patches that have changed. They go in with the pins that they are for.
	patchFiles []string
	// own lists, for an amend, the commits that are the user's to rewrite, and message is that of the newest.
	own     []vcs.Commit
	message string
	// changeID is the line that was cut from message.
	changeID changeid.Line
	// rewords is set if only that message changes, and keepsMessage if the user's new one is for another commit.
	rewords, keepsMessage bool

	merging   bool
	committed bool
	// getsCommit is set if a commit will be made here, and getsPinned if HEAD as it is will be the new pin.
	getsCommit, getsPinned bool
	// placement is nil for a tree that is on the right branch.
	placement *topics.Placement
}

func (t *commitTree) hasCommit() bool { return len(t.files) > 0 || t.merging && t.inFull || t.rewords }

// amends reports whether a commit here takes the place of the last one.
func (t *commitTree) amends() bool { return len(t.own) > 0 }

func (c *committer) chooseTrees() []*commitTree {
	root := &commitTree{path: c.w.RepoPath, repo: c.w.Repo, inFull: len(c.named) == 0}
	trees := []*commitTree{root}
	c.trees = map[workspace.ID]*commitTree{c.w.ID: root}
	for _, component := range c.survey.Components {
		isNamed := c.namedIDs.Has(component.ID)
		outer := c.trees[component.Project.ID]
		inFull := isNamed || outer != nil && outer.inFull && component.InUse(c.Selection)
		if component.Repo != nil && (inFull || c.namedIDs.LiesIn(component.ID)) {
			c.trees[component.ID] = &commitTree{path: component.Path, repo: component.Repo, component: component, inFull: inFull}
			trees = append(trees, c.trees[component.ID])
		}
	}
	return trees
}
