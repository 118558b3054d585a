package publish

import (
	"cmp"
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/changeid"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/proposal"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
	"github.com/scmproj/git-scmproj/meta"
)

// A change is one repository's commits for review. Its pin is nil for the root, and has no Pin for commits that are not pinned.
type change struct {
	plannedPush
	part *proposal.Part
	// oldest is the first commit that the branch lacks, and oldestID its Change-Id.
	oldest   vcs.LogEntry
	oldestID changeid.Line
	// hasLanded is set if Gerrit has rebased or cherry-picked the commits onto the branch.
	hasLanded bool
}

// planChanges lists the repositories with commits that no branch of their remote has, outer ones first. It refuses
// before anything is uploaded.
func (p *publisher) planChanges(ctx context.Context) ([]*change, error) {
	parts, err := p.readParts(ctx)
	if err != nil {
		return nil, err
	}
	// Where nothing says which repositories Gerrit has, the user's word holds for all.
	isAll := !p.isRootUnderReview() && !slices.ContainsFunc(p.survey.Components, func(c *workspace.Component) bool { return c.Review().IsRequired })
	planned := workspace.AskRemotes(ctx, p.w, parts, func(part *proposal.Part) string { return part.Path }, func(part *proposal.Part) *change {
		c := newChange(part)
		c.err = p.planChange(ctx, c, isAll)
		return c
	})
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	var changes []*change
	var reasons []refusal.Reason
	for _, c := range planned {
		isPinnedByUpload := c.pin != nil && c.pin.Pin != "" && slices.ContainsFunc(changes, func(outer *change) bool {
			return outer.isUpload && c.part.ID.Parent() == outer.part.ID
		})
		switch {
		case c.err != nil:
			reasons = append(reasons, refusal.Because(c.path, c.err))
		case c.isUpload, c.barred != nil && isPinnedByUpload:
			changes = append(changes, c)
		case c.barred != nil && !c.hasLanded:
			p.w.Warn(c.path + ": it is not under review, and so is left out\npush it once the changes are submitted: git scmproj publish")
		}
	}
	if len(reasons) > 0 {
		return nil, &refusal.Error{Summary: "nothing was uploaded", Reasons: reasons}
	}
	return changes, nil
}

func newChange(part *proposal.Part) *change {
	c := &change{plannedPush: plannedPush{path: part.Path, repo: part.Repo}, part: part}
	if component := part.Component; component != nil {
		c.pin = &AskedPin{Name: component.Name, Path: part.Path, State: Unpublished, component: component, depth: depthOf(part)}
		if part.Outer != nil && !part.IsFloating() {
			c.pin.Pin = proposal.PinOf(component)
		}
	}
	return c
}

func depthOf(part *proposal.Part) (depth int) {
	for c := part.Component; c != nil; c = c.Project.Owner {
		depth++
	}
	return depth
}

// readParts lists what the root's commit proposes, and the user's commits that no pin holds yet.
func (p *publisher) readParts(ctx context.Context) (parts []*proposal.Part, err error) {
	if repo, isGit := git.From(p.w.Repo); isGit {
		at, _ := repo.Position(ctx)
		if origin, _ := repo.Origin(ctx); origin != "" && at.Revision != "" {
			reader := proposal.Reader{Workspace: p.w, Revisions: p.revisions, Topic: p.guide.Topic()}
			root, err := reader.Read(ctx, at.Revision, p.rootBranch(ctx))
			if err != nil {
				return nil, err
			}
			parts = root.InnermostFirst()
		}
	}
	parts = slices.DeleteFunc(parts, func(part *proposal.Part) bool { return part.IsMerged })
	for _, c := range p.survey.Components {
		tip := p.workIn(ctx, c)
		if tip == "" {
			continue
		}
		if i := slices.IndexFunc(parts, func(part *proposal.Part) bool { return part.ID == c.ID }); i < 0 {
			parts = append(parts, &proposal.Part{ID: c.ID, Path: c.Path, Component: c, Repo: c.Repo, Tip: tip, Source: c.Source})
		} else if vcs.Reaches(ctx, c.Repo, tip, parts[i].Tip) {
			parts[i].Tip = tip
		} else if !vcs.Reaches(ctx, c.Repo, parts[i].Tip, tip) {
			// As after a plain git commit --amend. The pin would be an outdated patch set.
			word := p.w.PathWord(c.Path)
			return nil, refusal.New("nothing was uploaded: "+c.Path+" has other commits in place of its pin, "+parts[i].Tip.Short(),
				"pin those: git scmproj commit --amend "+word+"\nor go back to the pin: git scmproj checkout "+word)
		}
	}
	slices.SortStableFunc(parts, func(a, b *proposal.Part) int {
		return cmp.Or(cmp.Compare(depthOf(a), depthOf(b)), cmp.Compare(a.Path, b.Path))
	})
	return parts, nil
}

// workIn returns what a component has checked out if that is unpublished, or "".
func (p *publisher) workIn(ctx context.Context, c *workspace.Component) vcs.Revision {
	repo, isGit := git.From(c.Repo)
	if !isGit || !c.InUse(p.Selection) || c.Carries() || c.Config.Personal && !c.Review().IsRequired {
		return ""
	}
	at, _ := repo.Position(ctx)
	if count, _ := repo.Unpublished(ctx, at.Revision); count == 0 {
		return ""
	}
	if baseline, _ := state.ReadBaseline(repo.ControlDir()); baseline.Override {
		// The merge of a patch that the user only tries is no change of theirs.
		if message, _ := repo.Message(ctx, at.Revision); changeid.In(message) == "" {
			return ""
		}
	}
	return at.Revision
}

// rootBranch returns the branch that the root's commits are for, or "" for its remote's default.
func (p *publisher) rootBranch(ctx context.Context) string {
	review, self := p.guide.OwnReview(p.survey.Root)
	repo, isGit := git.From(p.w.Repo)
	if review.Branch != "" || !isGit {
		return review.Branch
	}
	if self != nil {
		return self.Source.Branch
	}
	at, _ := repo.Position(ctx)
	if tracked := repo.Tracked(ctx, at.Branch); tracked.Remote == repo.OriginName(ctx) {
		return tracked.Branch
	}
	return ""
}

// planChange makes the change an upload, or bars it, or leaves it neither if the remote has its commits.
func (p *publisher) planChange(ctx context.Context, c *change, isAll bool) (err error) {
	part := c.part
	review, component := p.guide.OwnReview(p.survey.Root)
	if part.Component != nil {
		component = p.onDisk(part.Component)
		if review, err = component.Review(), p.w.CheckURL(ctx, part.Component); err != nil {
			return err
		}
	}
	repo, isGit := git.From(c.repo)
	isReviewed := isGit && (isAll || review.IsRequired)
	// The commits of another branch make no change.
	if count, _ := c.repo.Unpublished(ctx, part.Tip); count == 0 || !isReviewed {
		if isThere, err := isOnRemote(ctx, c.repo, part.Source, part.Tip); isThere || err != nil {
			return err
		}
	}
	if !isReviewed {
		c.barred = refusal.New("it is not under review, and its remote lacks "+part.Tip.Short(), "push it first: git scmproj publish")
		return nil
	}
	if err := p.findBranch(ctx, part, review.Branch); err != nil {
		return err
	}
	commits, err := repo.Entries(ctx, part.Tip, part.BaseTip)
	if len(commits) == 0 {
		return err
	}
	if c.hasLanded, err = topics.LandedOn(ctx, repo, part.Tip, part.BaseTip); c.hasLanded || err != nil {
		c.barred = refusal.New(part.Tip.Short()+" was submitted as another commit",
			"pin that: git scmproj update --landed "+p.w.PathWord(c.path)+" && git scmproj commit --amend")
		return err
	}
	c.oldest, c.isUpload = commits[len(commits)-1], true
	if err := p.routeUpload(ctx, c, component, review); err != nil {
		return err
	}
	if c.missing, err = p.filesToSend(ctx, c.path, repo, c.to); err != nil {
		return err
	}
	return p.checkSubmodules(ctx, c.path, repo, part.Tip)
}

// findBranch sets the part's Base to the branch that its changes are for. named is its dest-branch.
func (p *publisher) findBranch(ctx context.Context, part *proposal.Part, named string) error {
	if named != "" && named != part.Base {
		part.Base, part.BaseTip, part.Source.Branch, part.Source.BranchOptional = "", "", named, false
	}
	if part.BaseTip == "" {
		if err := part.FetchBase(ctx); err != nil {
			return explainRemoteFailure(err)
		}
	}
	if _, isUsable := git.ReviewRef(part.Base); part.Base != "" && isUsable {
		return nil
	}
	next := "name one with " + meta.DestBranchKey + " in the project's files"
	if part.Component != nil && p.survey.Root.Kind == workspace.MetaFiles {
		next = "name one: git scmproj override " + p.w.PathWord(part.Path) + " " + meta.DestBranchKey + "=BRANCH"
	}
	return refusal.New(vet.Quote(cmp.Or(part.Source.Branch, "HEAD"))+" is no branch of "+part.Source.URL+" that can take a change", next)
}

// routeUpload chooses the address: where pushes to the origin are set to go, or else the server of the review. A fork
// is no place for one. component is nil for the outermost root.
func (p *publisher) routeUpload(ctx context.Context, c *change, component *workspace.Component, review meta.Review) (err error) {
	repo, _ := git.From(c.repo)
	if c.to, err = repo.PushingTo(repo.OriginName(ctx)).DestinationOf(ctx, c.part.Base, c.part.Tip); err != nil {
		return err
	}
	if err := p.applyPushURL(ctx, &c.plannedPush, component); err != nil {
		return err
	}
	if origin, _ := repo.Origin(ctx); c.to.URL == origin {
		url, err := p.w.ReviewURL(ctx, p.survey.Root, component, review, origin)
		if err != nil {
			return err
		}
		if url != "" {
			c.to.Remote, c.to.URL = url, url
		}
	}
	c.to.Target, _ = git.ReviewRef(c.part.Base)
	c.to.Name = c.to.Remote + " " + c.to.Target
	return nil
}
