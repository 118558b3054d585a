package commit

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate/pinlist"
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
			if t.message = strings.TrimSpace(pinlist.Remove(message)); err != nil {
				return err
			}
			c.lastMessage = cmp.Or(c.lastMessage, t.message)
		}
	}
	if !slices.ContainsFunc(trees, (*commitTree).amends) {
		return refusal.New("nothing was committed: there is no commit of yours to amend; the last one is on a mainline", "make a new one: git scmproj commit -m MESSAGE")
	}
	c.planRewording(ctx, trees)
	return nil
}

// amends reports whether a commit here takes the place of the last one.
func (t *commitTree) amends() bool { return len(t.own) > 0 }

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

// planRewording has a new message, with no change beside it, go to each commit that was made together with the root's last.
func (c *committer) planRewording(ctx context.Context, trees []*commitTree) {
	if !c.SignOff && (c.Message == "" || strings.TrimSpace(c.Message) == c.lastMessage) {
		return
	}
	hasChanges := slices.ContainsFunc(trees, (*commitTree).hasCommit)
	for _, t := range trees {
		if !t.amends() {
			continue
		}
		t.keepsMessage = t.message != c.lastMessage && !slices.Contains(c.named, t.component) && c.isFromEarlierCommit(ctx, t)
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

// messageFor returns a tree's message, without the list of pins.
func (c *committer) messageFor(t *commitTree) string {
	if t.keepsMessage {
		return t.message
	}
	return cmp.Or(c.Message, t.message, c.lastMessage)
}

// mendEarlierPins rewrites the project's own commits that pin what an amend has replaced. Nobody could check
// those out, as the replaced commits are never pushed.
func (c *committer) mendEarlierPins(ctx context.Context, t *commitTree, plan *engine.SnapshotPlan) error {
	repo, _ := git.From(t.repo)
	head := t.own[0].Revision
	line, err := repo.Lineage(ctx, head, t.own[len(t.own)-1].Revision)
	if err != nil || len(line) == 0 {
		return err
	}
	oldest := git.Node{Commit: t.own[len(t.own)-1]}
	if oldest.Parents, err = repo.Parents(ctx, oldest.Revision); err != nil {
		return err
	}
	copies := map[vcs.Revision]vcs.Revision{}
	for _, commit := range append([]git.Node{oldest}, line...) {
		if !vcs.Lists(t.own, commit.Revision) {
			continue
		}
		parents := slices.Clone(commit.Parents)
		for i, parent := range parents {
			parents[i] = cmp.Or(copies[parent], parent)
		}
		if copies[commit.Revision], err = c.mendCommit(ctx, repo, commit, parents, plan, commit.Revision == head); err != nil {
			return err
		}
	}
	return repo.ReplaceHead(ctx, head, copies[head])
}

// mendCommit returns the commit itself if it needs no change. The last one only gets its new parents, as it is amended next.
func (c *committer) mendCommit(ctx context.Context, repo *git.Repository, commit git.Node, parents []vcs.Revision, plan *engine.SnapshotPlan, isLast bool) (vcs.Revision, error) {
	pins, err := workspace.PinsAt(ctx, repo, commit.Revision)
	if err != nil {
		return "", err
	}
	mended := maps.Clone(pins)
	for name, pin := range pins {
		if inner := c.trees[plan.Project.ID.Child(name)]; inner != nil && !isLast && pin != plan.Pins[name] {
			mended[name] = cmp.Or(copyIn(ctx, inner.repo, plan.Pins[name], pin), pin)
		}
	}
	if maps.Equal(pins, mended) && slices.Equal(parents, commit.Parents) {
		return commit.Revision, nil
	}
	message, err := repo.Message(ctx, commit.Revision)
	if err != nil {
		return "", err
	}
	files, after := commit.Revision, snapshot.Format(mended, plan.Project.Config.SnapshotStyle)
	if !maps.Equal(pins, mended) {
		if files, err = repo.FilesWithPins(ctx, commit.Revision, mended, plan.Project.Config.SnapshotStyle); err != nil {
			return "", err
		}
	}
	before, _ := repo.ReadFile(ctx, cmp.Or(parents...), meta.SnapshotPath)
	return repo.CopyCommit(ctx, commit.Revision, files, pinlist.Rewrite(message, before, after), parents)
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
