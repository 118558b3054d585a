package engine

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// mergeAddition merges Request.Also into the wanted revision, and has the result pinned.
func (p *planner) mergeAddition(ctx context.Context, n *node, goal *vcs.Goal) error {
	addition, t := p.request.Also[n.ID], n.tree
	if addition.Tip == "" || n.WantedBy != workspace.BySnapshot || n.target != (Target{}) {
		return nil
	}
	if n.Carries() {
		return refusal.New("it carries patches, so its pin stays a commit of its remote", "go to the tip of its branch: git scmproj update "+p.PathWord(n.Path))
	}
	// What the tree has beyond its pin is the user's to pin.
	if isHad, err := t.repo.Contains(ctx, t.at.Revision, addition.Tip); isHad || err != nil {
		return err
	}
	added, err := integrate.UserCommits(ctx, t.repo, addition.Tip, "", n.revision)
	if len(added) == 0 {
		return err
	}
	result, err := p.joiner.Join(ctx, n.ID, t.repo, integrate.Request{Tip: n.revision, Other: addition.Tip, Message: "Merge " + addition.Name})
	if err != nil {
		return integrate.Advice{
			Clash: "its pin conflicts with " + addition.Name, Dir: p.FromCwd(n.Path), Then: "then pin the result: git scmproj commit -m MESSAGE",
		}.Explain(err)
	}
	n.revision, n.baseline.Revision, goal.Revision, n.target.Pin = result.Revision, result.Revision, result.Revision, true
	n.notes = append(n.notes, "brought in "+refusal.Count(len(added), "commit")+" from "+addition.Name+", and pinned the result")
	return nil
}

// mergeUnpinned merges Request.Also into the tree of a component that floats. The result is the user's to publish.
func (p *planner) mergeUnpinned(ctx context.Context, n *node, goal *vcs.Goal) (isMerged bool, err error) {
	addition, t := p.request.Also[n.ID], n.tree
	if isHad, err := t.repo.Contains(ctx, t.at.Revision, addition.Tip); isHad || err != nil {
		return false, err
	}
	if staysPut, err := t.repo.Contains(ctx, t.at.Revision, n.revision); !staysPut {
		n.notes = append(n.notes, addition.Name+" is not merged here, as the manifest moves it\nto merge it too, run the same command again")
		return false, err
	}
	result, err := p.joiner.Join(ctx, n.ID, t.repo, integrate.Request{Tip: t.at.Revision, Other: addition.Tip, Message: "Merge " + addition.Name})
	if err != nil {
		return false, integrate.Advice{
			Clash: "it conflicts with " + addition.Name, Dir: p.FromCwd(n.Path), Then: "then run the same command again",
		}.Explain(err)
	}
	goal.Revision, goal.Branch, n.baseline.Revision = result.Revision, t.at.Branch, t.baseline.Revision
	n.notes = append(n.notes, "merged "+addition.Name)
	return true, nil
}
