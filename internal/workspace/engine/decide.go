package engine

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// decide plans the move of a component that has a tree. Refusals that depend on other components
// come later, with the layout.
func (p *planner) decide(ctx context.Context, n *node) (err error) {
	if err := n.target.Basis.checkPosition(n.tree.at); err != nil {
		return err
	}
	if err := n.followURL(ctx); err != nil {
		return err
	}
	if n.revision, err = p.findRevision(ctx, n); err != nil || n.unfetched {
		return err
	}
	if p.downloadOnly {
		return p.prefetch(ctx, n)
	}
	if n.WantedBy == workspace.BySnapshot && n.spec() == n.Wanted && !n.target.Stay && n.revision != n.Pin {
		p.reader.Note(p.reader.Label(n.Project, meta.SnapshotPath) + ": the pin of " + n.Name + " is a name that can move, not a full id\n" +
			"pin the id: git scmproj snapshot " + p.PathWord(n.Path))
	}
	if err := p.putPatchesOn(ctx, n); err != nil {
		return err
	}
	t := n.tree
	n.baseline = n.baselineAt(n.revision)
	n.baseline.Remotes = p.remotesOf(ctx, n)
	if n.keepsBaseline() {
		// Commits made since the baseline still count as the user's.
		n.baseline.Revision, n.baseline.Override = t.baseline.Revision, t.baseline.Override || n.target.Override
	}
	goal := vcs.Goal{
		Revision: n.revision, Source: n.Source, Branch: n.target.Branch,
		Prefer: p.root.destination().Branch, SparseWas: t.baseline.Sparse,
	}
	if p.request.MovesToCopies && n.target.Revision != "" {
		goal.Detach = goal.Branch == ""
	} else if err := p.planUserCommits(ctx, n, &goal); err != nil {
		return err
	}
	if goal.Branch == "" && !n.target.Stay && n.kind != Kept {
		goal.Avoid = p.guide.BranchesToLeave(ctx, n.Component, t.repo, t.at, t.baseline, goal)
	}
	if goal.Revision == t.at.Revision && len(goal.Avoid) > 0 && t.at.Branch != "" {
		n.notes = append(n.notes, "left the branch "+t.at.Branch+", which is not where its work goes now")
	}
	if goal.Revision == t.at.Revision && goal.Branch == "" && len(goal.Avoid) == 0 {
		goal.Branch = t.at.Branch
	}
	if (vcs.Position{Revision: goal.Revision, Branch: goal.Branch}) == t.at && slices.Equal(t.baseline.Sparse, n.Source.Sparse) {
		return nil
	}
	p.chooseBranch(ctx, n, &goal)
	return p.prepare(ctx, n, goal)
}

// chooseBranch adds what the root's branch says about where a tree that moves should end.
func (p *planner) chooseBranch(ctx context.Context, n *node, goal *vcs.Goal) {
	t := n.tree
	if goal.Branch != "" || goal.Revision == t.at.Revision {
		return
	}
	goal.IsOffDefault = !p.guide.IsOnDefault()
	if p.request.TakesWork {
		p.guide.TakeWork(ctx, n.Component, t.repo, goal)
	}
	if p.request.FollowTopic && goal.Branch == "" {
		p.guide.Follow(ctx, n.Component, t.repo, goal)
	}
}

// remotesOf leaves a component the remotes that it has if the files name one that cannot be used.
func (p *planner) remotesOf(ctx context.Context, n *node) vcs.Remotes {
	remotes, err := p.RemotesOf(ctx, n.Component)
	if err != nil {
		p.reader.Note(err.Error())
		return n.tree.baseline.Remotes
	}
	return remotes
}

// keepsBaseline reports whether the component ends where the user, and not the project, put it.
func (n *node) keepsBaseline() bool {
	spec, t := n.spec(), n.tree
	switch {
	case n.target.Pin:
		return false
	case n.target.Personal:
		return true
	case n.revision != t.at.Revision, n.target.Tip:
		return false
	case spec == "":
		return t.baseline.Revision != ""
	default:
		return n.target.Stay && spec != string(n.revision)
	}
}

// baselineAt returns the baseline that the component has once it is given revision.
func (n *node) baselineAt(revision vcs.Revision) state.Baseline {
	return state.Baseline{
		Revision: revision, URL: n.Source.URL, Sparse: n.Source.Sparse,
		Branch: n.NamedBranch(), LocalBranch: n.Config.LocalBranch,
	}
}

func (p *planner) prepare(ctx context.Context, n *node, goal vcs.Goal) error {
	if err := p.CheckAtRest(ctx, n.tree.repo); err != nil {
		return err
	}
	move, impact, err := n.tree.repo.Prepare(ctx, goal)
	if err != nil {
		return err
	}
	if move.From != n.tree.at {
		return errMovedMeanwhile
	}
	if n.target.Branch != "" {
		if err := n.target.Basis.checkBranch(ctx, n.tree.repo, move); err != nil {
			return err
		}
	}
	move.Joined = n.isJoined() || n.madePin != nil || p.request.MovesToCopies
	if n.isJoined() && goal.LeftOut == "" || p.request.MovesToCopies {
		// The commits live on in the result.
		move.Rescue = ""
	}
	n.move, n.impact, n.leavesOut = &move, impact, goal.LeftOut != ""
	if n.kind == "" {
		n.kind = Moved
	}
	return p.prefetchMove(ctx, n, goal.Source)
}

// prefetchMove keeps downloads out of the move. git checks the files before it downloads for them, and
// would overwrite an edit that is saved in between.
func (p *planner) prefetchMove(ctx context.Context, n *node, source vcs.Source) error {
	if n.move.To.Revision == n.move.From.Revision {
		return nil
	}
	if p.request.DryRun {
		n.lacksFiles = n.tree.repo.NeedsPrefetch(ctx, source, n.move.To.Revision)
	}
	if p.request.DryRun || n.repoint != nil {
		return nil
	}
	err := n.tree.repo.Prefetch(ctx, source, n.move.To.Revision)
	if vcs.FailedAs(err, vcs.Transient, vcs.Denied) {
		return err
	}
	// The move may manage without it, or else says best what it lacks.
	return context.Cause(ctx)
}

// shellPath is where the node's tree is now, ready to be pasted into a shell.
func (p *planner) shellPath(n *node) string {
	return refusal.Word(relpath.Between(p.Cwd, n.tree.repo.Dir()))
}

// followURL repoints the origin when the project's URL changed, unless the user had pointed it elsewhere.
func (n *node) followURL(ctx context.Context) error {
	t, url := n.tree, n.Source.URL
	if t.baseline.URL == url {
		return nil
	}
	origin, err := t.repo.Origin(ctx)
	switch {
	case err != nil, origin == url:
	case origin == "" && repourl.Same(url, n.Dir):
		// A repository that has no other home is listed under its own path.
	case origin == "" || origin == t.baseline.URL:
		n.repoint = &journal.Repoint{Path: n.place, Old: origin, New: url}
		return t.repo.CheckSetOrigin()
	case t.baseline.URL != "" && !repourl.Same(origin, url):
		n.notes = append(n.notes, "its URL is now "+url+"; your own origin, "+origin+", stays")
	}
	return err
}
