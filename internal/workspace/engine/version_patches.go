package engine

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// bringsPatchesAlong reports whether the component has a version, and the request takes the user's commits along.
// One version need not contain another, so what comes along is not simply all that the new one lacks.
func (p *planner) bringsPatchesAlong(n *node) bool {
	t := n.tree
	return (p.request.Commits == Integrate || p.request.Commits == Rebase) && n.Config.Resolved != "" && n.WantedBy == workspace.BySnapshot &&
		!n.Carries() && n.target == (Target{}) && !t.baseline.Unplaced && t.at.Revision != "" && vcs.ProvenanceOf(t.repo) != nil
}

// bringPatchesAlong changes the goal to the wanted revision with the user's patches on top.
func (p *planner) bringPatchesAlong(ctx context.Context, n *node, goal *vcs.Goal) error {
	t := n.tree
	c := p.ComponentToJoin(n.withRepo())
	stack := integrate.Stack{Tip: t.at.Revision, Given: t.baseline.Revision, Onto: n.revision}
	var err error
	if stack.Held, err = c.Held(); err != nil {
		return err
	}
	if isKept, err := p.keepIfPinUnmoved(ctx, n, stack, goal); isKept || err != nil {
		return err
	}
	if stack.Pinned, err = p.oncePinnedPatches(ctx, n, stack.Held); err != nil {
		return err
	}
	if len(stack.Pinned) == 0 && stack.Tip == stack.Given {
		return nil
	}
	carried, err := p.joiner.Carry(ctx, c, stack, p.request.Commits == Rebase)
	if integrate.AsConflict(err) != nil && len(stack.Pinned) > 0 {
		// Whoever moved the pin has settled that conflict, or given the patches up for it.
		n.notes = append(n.notes, "its pin no longer has, in that form: "+integrate.NamePatches(ctx, t.repo, stack.Pinned))
		stack.Pinned = nil
		carried, err = p.joiner.Carry(ctx, c, stack, p.request.Commits == Rebase)
	}
	if err != nil {
		return p.patchAdvice(n).Explain(err)
	}
	if err := p.noteLanded(ctx, n, stack, carried.Landed); err != nil {
		return err
	}
	return p.followCarried(ctx, n, stack, carried, goal)
}

// withRepo returns the component as a Survey would have it.
func (n *node) withRepo() *workspace.Component {
	c := *n.Component
	c.Repo = n.tree.repo
	return &c
}

// keepIfPinUnmoved leaves a tree where the user put it for as long as its pin has not moved, if it has patches on top of
// the pin or in its place, or what a subscription or a switch to a release branch brought.
func (p *planner) keepIfPinUnmoved(ctx context.Context, n *node, stack integrate.Stack, goal *vcs.Goal) (isKept bool, err error) {
	t := n.tree
	if stack.Onto != stack.Given {
		return false, nil
	}
	if t.baseline.Override && p.request.Commits != Rebase {
		goal.Revision, n.kind, n.baseline.Override = t.at.Revision, Kept, true
		n.notes = append(n.notes, "kept as it is, with the patches and releases that you took in")
		return true, nil
	}
	if isKept, err = t.repo.Contains(ctx, stack.Tip, stack.Onto); isKept {
		var sorted integrate.Sorting
		sorted, err = integrate.SortPatches(ctx, t.repo, stack)
		isKept = len(sorted.Kept) > 0
	} else if err == nil {
		isKept, err = p.standsForPin(ctx, t)
	}
	if !isKept || err != nil {
		return false, err
	}
	return true, p.applyCommitPolicy(ctx, n, goal)
}

// oncePinnedPatches returns the user's own patches in the pin that the tree had, unless the Joiner has seen to them.
func (p *planner) oncePinnedPatches(ctx context.Context, n *node, held []integrate.HeldPatch) ([]vcs.Revision, error) {
	t := n.tree
	if _, isCarried := p.joiner.CarriedTo(n.ID, n.revision); isCarried || n.madePin != nil || t.baseline.Revision == n.revision {
		return nil, nil
	}
	patches, err := integrate.OwnPatchesIn(ctx, t.repo, t.baseline.Revision, held)
	if len(patches) == 0 || err != nil {
		return nil, err
	}
	if isMeantToGo, _, err := n.baselineIsMeantToGo(ctx); isMeantToGo || err != nil {
		return nil, err
	}
	return patches, nil
}

// noteLanded says which patches drop out. One that a colleague has pinned on the new version does not.
func (p *planner) noteLanded(ctx context.Context, n *node, stack integrate.Stack, landed []vcs.Revision) error {
	if len(landed) == 0 {
		return nil
	}
	repo := n.tree.repo
	split, err := workspace.SplitPin(ctx, vcs.ProvenanceOf(repo), n.revision, workspace.Version{Label: n.Config.Resolved})
	stack.Onto = split.Base
	if len(split.Patches) > 0 && err == nil {
		var sorted integrate.Sorting
		sorted, err = integrate.SortPatches(ctx, repo, stack)
		landed = sorted.Landed
	}
	if len(landed) > 0 {
		n.notes = append(n.notes, integrate.SayLanded(ctx, repo, n.Config.Resolved, landed))
	}
	return err
}

// noteLeftOut names the commits that were put on top of the pin, and pass for the library's own. One may be a
// patch whose reflog has expired.
func (n *node) noteLeftOut(ctx context.Context, stack integrate.Stack, foreign []vcs.Revision) error {
	if len(foreign) == 0 || stack.Given == "" {
		return nil
	}
	added, err := vcs.ProvenanceOf(n.tree.repo).Above(ctx, stack.Tip, stack.Given)
	left := slices.DeleteFunc(workspace.WithoutMerges(added), func(id vcs.Revision) bool { return !slices.Contains(foreign, id) })
	if len(left) > 0 {
		n.notes = append(n.notes, "leaves out "+refusal.Count(len(left), "commit")+" that the library has, but not in "+n.Config.Resolved+": "+
			integrate.NamePatches(ctx, n.tree.repo, left))
	}
	return err
}

// followCarried sends the tree to the result, on a branch that loses nothing by it.
func (p *planner) followCarried(ctx context.Context, n *node, stack integrate.Stack, carried integrate.Carried, goal *vcs.Goal) error {
	t := n.tree
	if err := n.noteLeftOut(ctx, stack, carried.Foreign); err != nil {
		return err
	}
	if len(carried.Kept) == 0 {
		return nil
	}
	goal.Revision, n.baseline.Override = carried.Revision, t.baseline.Override
	commits := refusal.Count(len(carried.Kept), "commit")
	if slices.ContainsFunc(carried.Kept, func(id vcs.Revision) bool { return slices.Contains(stack.Pinned, id) }) {
		// The project gave them up, so the next commit must not pin them again unasked.
		n.baseline.Override = true
		path := p.PathWord(n.Path)
		n.notes = append(n.notes, "its pin no longer has your patches, which stay in the component\nto pin them again: git scmproj snapshot "+path+
			"\nto go to the pin: git scmproj checkout "+path)
	}
	if carried.Revision == t.at.Revision {
		n.kind, n.notes = Kept, append(n.notes, "kept as it is, with your "+commits)
		return nil
	}
	n.kind, goal.Branch = JoinKind(carried.Rebased), t.at.Branch
	n.notes = append(n.notes, "keeps your "+commits+" on top of "+n.Config.Resolved+": "+integrate.NamePatches(ctx, t.repo, carried.Kept))
	if carried.Rebased && (carried.IsShared || len(carried.Foreign) > 0 || strings.HasPrefix(t.at.Branch, vcs.PatchPrefix)) {
		return n.endOnPatchedBranch(ctx, goal, true)
	}
	return nil
}

// endOnPatchedBranch gives a version with patches a branch that no remote has, so that publish can push it
// whatever the library's branches hold, and the branch that the tree was on stays as it is. If the goal
// holds all the work of the tree, a branch of the user's own will do.
func (n *node) endOnPatchedBranch(ctx context.Context, goal *vcs.Goal, holdsAllWork bool) error {
	marks, err := vcs.ProvenanceOf(n.tree.repo).Landmarks(ctx)
	if err != nil {
		return err
	}
	current := n.tree.at.Branch
	isPrivate := current != "" && marks.Mainlines[current] == nil && marks.Patches[current] == nil && !vcs.HoldsPatches(current)
	if isPrivate && holdsAllWork {
		goal.Branch = current
		return nil
	}
	goal.Branch = vcs.PatchedPrefix + goal.Revision.Short()
	if tip := marks.Local[goal.Branch]; tip != "" && tip != goal.Revision {
		goal.Branch = vcs.PatchedPrefix + string(goal.Revision)
	}
	return nil
}

// followCarriedPin tells what became of the pinned patches, and sees that a pin which was made for them has a branch.
func (p *planner) followCarriedPin(ctx context.Context, n *node, goal *vcs.Goal) error {
	carried, isCarried := p.joiner.CarriedTo(n.ID, n.revision)
	if !isCarried {
		return nil
	}
	n.notes = append(carried.Notes, n.notes...)
	if !carried.IsNew || n.kind == Kept || n.target != (Target{}) {
		return nil
	}
	return n.endOnPatchedBranch(ctx, goal, n.isJoined() || n.tree.at.Revision == carried.Replaces)
}

func (p *planner) patchAdvice(n *node) integrate.Advice {
	advice := p.joinAdvice(n, userCommits{onto: n.revision})
	advice.Clash = "your commits conflict with " + n.Name + " " + n.Config.Resolved
	advice.Then += "\nor first take them out of the component: git scmproj checkout " + p.PathWord(n.Path)
	return advice
}
