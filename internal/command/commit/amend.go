package commit

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/changeid"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate/pinlist"
	"github.com/scmproj/git-scmproj/internal/workspace/recopy"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// planAmend finds the trees whose last commit is the user's to amend, and the message that they start from.
func (c *committer) planAmend(ctx context.Context, trees []*commitTree) (err error) {
	for _, t := range trees {
		if t.repo == nil || t.component != nil && !t.hasCommit() && t.component.Sub == nil && !c.movedItsPin(ctx, t) {
			continue
		}
		if t.own, err = c.guide.OwnCommits(ctx, t.component, t.repo); err != nil {
			return err
		}
		if repo, isGit := git.From(t.repo); isGit && t.amends() {
			message, err := repo.Message(ctx, t.own[0].Revision)
			if err != nil {
				return err
			}
			message, t.changeID = changeid.Cut(message)
			t.message = strings.TrimSpace(pinlist.Remove(message))
			c.lastMessage = cmp.Or(c.lastMessage, t.message)
		}
	}
	if !slices.ContainsFunc(trees, (*commitTree).amends) {
		return refusal.New("nothing was committed: there is no commit of yours to amend; the last one is on a mainline", "make a new one: git scmproj commit -m MESSAGE")
	}
	c.planRewording(ctx, trees)
	return nil
}

// movedItsPin reports whether the last commit of the project above pinned the tree anew, where it is now.
func (c *committer) movedItsPin(ctx context.Context, t *commitTree) bool {
	outer := t.component.Project
	if outer.Repo == nil {
		return false
	}
	at, _ := t.repo.Position(ctx)
	now, _ := outer.CommittedPins(ctx)
	return now[t.component.Name] == at.Revision && pinsOfParent(ctx, outer)[t.component.Name] != at.Revision
}

// isFromEarlierCommit reports whether the tree is where a commit before the root's last had pinned it.
func (c *committer) isFromEarlierCommit(ctx context.Context, t *commitTree) bool {
	if t.component == nil || t.component.Project.Repo == nil {
		return false
	}
	at, _ := t.repo.Position(ctx)
	pins, _ := t.component.Project.CommittedPins(ctx)
	return pins[t.component.Name] == at.Revision && (!c.movedItsPin(ctx, t) || c.isFromEarlierCommit(ctx, c.trees[t.component.Project.ID]))
}

func pinsOfParent(ctx context.Context, project *workspace.Project) snapshot.Pins {
	repo := project.Repo
	// A first commit has no parent.
	var parent vcs.Revision
	if history := vcs.ProvenanceOf(repo); history != nil {
		at, _ := repo.Position(ctx)
		parents, _ := history.Parents(ctx, at.Revision)
		parent = cmp.Or(parents...)
	}
	pins, _ := project.Store.At(ctx, project, parent)
	return pins
}

// planRewording chooses the commits that get a new message: the root's last and, if no file changes, those that were
// made together with it.
func (c *committer) planRewording(ctx context.Context, trees []*commitTree) {
	if !c.SignOff && (c.Message == "" || strings.TrimSpace(c.Message) == c.lastMessage) {
		return
	}
	hasChanges := slices.ContainsFunc(trees, (*commitTree).hasCommit)
	for _, t := range trees {
		if !t.amends() {
			continue
		}
		t.keepsMessage = t.message != c.lastMessage && (t.component == nil || !c.namedIDs.Has(t.component.ID)) && c.isFromEarlierCommit(ctx, t)
		t.rewords = t.component == nil || !hasChanges && t.inFull && t.message == c.lastMessage && c.movedItsPin(ctx, t)
	}
}

// checkAmendable refuses a tree that is to be amended and cannot be.
func (c *committer) checkAmendable(t *commitTree) error {
	switch dir := c.w.FromCwd(t.path); {
	case !t.amends() || !t.getsCommit:
		return nil
	case t.repo.Kind() != meta.Git:
		return refusal.New("it is a Bazaar tree, which has no amend", "take its last commit back, then commit anew: "+vcs.CommandIn(t.repo.Kind(), dir, "uncommit"))
	case t.merging:
		return refusal.New(vcs.SayUnderway("merge")+", which cannot go into the last commit", "conclude it: git scmproj commit -m MESSAGE")
	}
	return nil
}

// mendEarlierPins rewrites the project's own commits that pin what an amend has replaced. Nobody could check
// those out, as the replaced commits are never pushed.
func (c *committer) mendEarlierPins(ctx context.Context, t *commitTree, plan *engine.SnapshotPlan) error {
	if len(t.own) == 1 {
		return nil
	}
	repo, _ := git.From(t.repo)
	head := t.own[0].Revision
	line := recopy.Line{Repo: repo, Commits: t.own, Project: plan.Project, Revisions: c.survey.RevisionReader(c.Selection)}
	defer line.Revisions.Close()
	line.Pin = func(commit vcs.Revision, name string, pin vcs.Revision) vcs.Revision {
		// The last commit only gets its new parents, as it is amended next.
		if inner := c.trees[plan.Project.ID.Child(name)]; inner != nil && commit != head && pin != plan.Pins[name] {
			return copyIn(ctx, inner.repo, plan.Pins[name], pin)
		}
		return ""
	}
	copies, err := line.Copy(ctx)
	if err != nil {
		return err
	}
	return repo.ReplaceHead(ctx, head, copies.Of(head))
}

// copyIn returns the commit of tip that stands for old, or "". An amend keeps a commit's place, author and date.
func copyIn(ctx context.Context, repo vcs.Repository, tip, old vcs.Revision) vcs.Revision {
	replaced, _ := vcs.ReviewerOf(repo).Entries(ctx, old, tip)
	if len(replaced) == 0 || tip == "" {
		return ""
	}
	copies, _ := vcs.ReviewerOf(repo).Entries(ctx, tip, old)
	copies = copies[max(len(copies)-len(replaced), 0):]
	if !slices.EqualFunc(replaced, copies, func(a, b vcs.LogEntry) bool { return a.Author == b.Author && a.Date.Equal(b.Date) }) {
		return ""
	}
	return copies[0].Revision
}
