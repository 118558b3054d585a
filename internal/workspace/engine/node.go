package engine

import (
	"cmp"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// A node is the plan for one component, or for the root.
type node struct {
	// Component is nil for the root.
	*workspace.Component
	parent *node
	place  string
	target Target
	system vcs.System
	// isLeftAlone is set when the component takes no part, and so neither do those below it.
	isLeftAlone bool
	// passedThrough is set on a subproject that is left alone, but has a named component below it.
	passedThrough bool
	// unfetched is set when a dry run cannot go on without the network.
	unfetched bool
	// lacksFiles is set when a dry run has planned a move that needs a download as it goes.
	lacksFiles bool
	fetched    bool
	err        error

	tree *tree
	// project is set once the tree turns out to hold one.
	project *workspace.Project
	// revision is the wanted one, once it is known.
	revision vcs.Revision
	// unpatched is that without the patches that the project carries, if it has any. patchFiles are those of them that change.
	unpatched  vcs.Revision
	patchFiles []FileChange
	move       *vcs.Move
	impact     vcs.Impact
	// links are the component's, with the matches of its wildcards.
	links []meta.Mapping
	// toSave lists the files that --force has to save.
	toSave   []string
	repoint  *journal.Repoint
	adoption journal.Stage
	baseline state.Baseline
	kind     ActionKind
	notes    []string
	// madePin is set when both sides moved the pin, and the wanted revision was made to join them.
	madePin *integrate.MadePin
	// leavesOut is set if the move takes withdrawn commits off the branch, which need not be the user's.
	leavesOut bool
}

// A tree is a repository that exists: in the workspace, or in a slot.
type tree struct {
	repo vcs.Repository
	at   vcs.Position
	// stored differs from baseline where another tool has moved the tree.
	baseline, stored state.Baseline
	// owner is the component that the inventory names, and empty for a repository found by chance.
	owner workspace.ID
	// A tree in the workspace has a place, and one in the state directory has a slot.
	place string
	slot  state.Slot
	// fresh is set on a clone that this plan has made at the wanted revision.
	fresh bool
	// isInParent is set if the slot lies in that of the tree around it, with which it arrives.
	isInParent bool

	// match is the component that the tree belongs to, and nil if none wants it.
	match *node
	// work is looked up once the tree turns out to be dropped.
	work *vcs.Work
}

func (n *node) destination() vcs.Position {
	if n.move != nil {
		return n.move.To
	}
	return n.tree.at
}

// isJoined reports whether the tree ends at a merge or a rebase of the user's commits.
func (n *node) isJoined() bool { return n.kind == Rebased || n.kind == Merged }

// active reports whether the node's plan is to be carried out.
func (n *node) active() bool { return n != nil && !n.isLeftAlone && !n.blocked() }

// blocked reports whether the node, or a subproject above it, has failed.
func (n *node) blocked() bool { return n != nil && (n.err != nil || n.parent.blocked()) }

// projectPlace is where the project that lists the node lies. The root's repository may lie further down.
func (n *node) projectPlace() string {
	return strings.TrimSuffix(cmp.Or(strings.TrimSuffix(n.place, n.Config.Path), "."), "/")
}

// spec is the revision that the component is to get, or "" for the tip of its branch.
func (n *node) spec() string {
	if n.target.Tip {
		return ""
	}
	return cmp.Or(n.target.Revision, n.Wanted)
}

// isBeingAdded reports whether the files on disk do not list the component yet, so that advice cannot
// point at a line of them.
func (n *node) isBeingAdded() bool {
	return n.target.Pin && n.Pin == "" && (n.tree == nil || n.tree.place == "")
}

func (n *node) vcsKind() meta.VCS {
	if n.tree != nil {
		return n.tree.repo.Kind()
	}
	return n.system.Kind()
}

// pathPosition is where the files give the node's path. A tree that no component wants has none.
func (n *node) pathPosition() meta.Position {
	if n == nil {
		return meta.Position{File: meta.ConfigPath}
	}
	return n.Config.PathAt
}
