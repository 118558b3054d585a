package topics

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// Follow changes the goal of a component that has to move, so that it ends on the topic's branch.
// Without it, two people who share that branch would each be left detached by the other's commits.
// If a question to git fails, the goal stays as it is.
func (g *Guide) Follow(ctx context.Context, c *workspace.Component, repo vcs.Repository, goal *vcs.Goal) {
	topic := g.Topic()
	branches, err := git.BranchesOf(ctx, repo, c.Source)
	if err != nil || topic == "" || topic == branches.Followed || topic == goal.Spare || c.WantedBy != workspace.BySnapshot {
		return
	}
	if at, _ := repo.Position(ctx); at.Branch == topic && vcs.Reaches(ctx, repo, goal.Revision, at.Revision) {
		goal.Branch = topic
		return
	}
	if slices.Contains(slices.Collect(maps.Values(branches.Local)), goal.Revision) || vcs.Reaches(ctx, repo, branches.Remote[branches.Followed], goal.Revision) {
		return
	}
	source, tip := goal.Source, branches.Remote[topic]
	source.Branch, source.BranchOptional = topic, false
	if !vcs.Reaches(ctx, repo, tip, goal.Revision) && !g.options.FetchesNothing && g.w.CheckURL(ctx, c) == nil {
		// A pin that was fetched by its id came without the branch.
		if unpublished, err := repo.Unpublished(ctx, goal.Revision); unpublished == 0 && err == nil {
			tip, _ = repo.Fetch(ctx, source, "")
		}
	}
	if own := branches.Local[topic]; vcs.Reaches(ctx, repo, tip, goal.Revision) && (own == "" || vcs.Reaches(ctx, repo, goal.Revision, own)) {
		goal.Source = source
	}
}

// TakeWork changes the goal of a component whose new pin is the work of the root's branch, as after a merge or
// a revert, so that it ends on the branch which publish will push. If that holds other commits, the goal stays.
func (g *Guide) TakeWork(ctx context.Context, c *workspace.Component, repo vcs.Repository, goal *vcs.Goal) {
	t, _ := g.Tree(ctx, c, repo)
	if t == nil || c.WantedBy != workspace.BySnapshot && !c.Floats() || vcs.Reaches(ctx, repo, t.followedTip, goal.Revision) {
		return
	}
	branch := t.meantFor(ctx)
	if own := t.at.Branch; own != "" && !t.isMainline(ctx, own) && !t.isTopic(own) {
		branch = own
	}
	if branch == "" || branch == goal.Spare || t.repo.CheckBranch(ctx, branch) != nil {
		return
	}
	if tip := t.local[branch]; tip == "" || vcs.Reaches(ctx, repo, goal.Revision, tip) || t.isKnownToHaveLanded(ctx, tip) {
		goal.Branch = branch
	}
}

// News fetches the branches of the topic that the components have published, and returns those which have commits
// that the local branch never had, as when a reviewer has pushed there. With peek it downloads the commits,
// and moves no remote-tracking branch.
func (g *Guide) News(ctx context.Context, survey *workspace.Survey, peek bool) (map[workspace.ID]vcs.Addition, error) {
	topic := g.Topic()
	if topic == "" || survey == nil {
		return nil, nil
	}
	onTopic := slices.DeleteFunc(slices.Clone(survey.Components), func(c *workspace.Component) bool {
		repo, isGit := git.From(c.Repo)
		if !isGit || c.Skipped {
			return true
		}
		at, _ := repo.Position(ctx)
		return at.Branch != topic || c.Source.Branch == topic && !c.FollowsRoot() || publishedAs(ctx, repo, topic).Remote == ""
	})
	news := map[workspace.ID]vcs.Addition{}
	var noting sync.Mutex
	var reasons []refusal.Reason
	for i, err := range workspace.AskRemotes(ctx, g.w, onTopic, func(c *workspace.Component) string { return c.Path }, func(c *workspace.Component) error {
		repo, _ := git.From(c.Repo)
		theirs := publishedAs(ctx, repo, topic)
		tip, err := repo.FetchBranch(ctx, theirs, peek)
		if tip == "" || err != nil {
			return err
		}
		hasHad, err := repo.BranchHasHad(ctx, tip)
		if !hasHad {
			noting.Lock()
			defer noting.Unlock()
			news[c.ID] = vcs.Addition{Tip: tip, Name: theirs.String()}
		}
		return err
	}) {
		if err != nil {
			reasons = append(reasons, refusal.Because(onTopic[i].Path, err))
		}
	}
	if len(reasons) > 0 {
		return nil, &refusal.Error{Summary: "the branch " + topic + " of " + refusal.Count(len(reasons), "component") + " cannot be fetched", Reasons: reasons}
	}
	return news, nil
}

// NoticeSubmitted fetches the followed branch of each component under review that has unpublished commits. Gerrit may
// have submitted them as they are, and a checkout fetches nothing for a pin that it has.
func (g *Guide) NoticeSubmitted(ctx context.Context, survey *workspace.Survey) {
	if survey == nil {
		return
	}
	var waiting []*Tree
	for _, c := range survey.Components {
		if c.Repo == nil || c.Skipped || !c.Review().IsRequired {
			continue
		}
		if t, _ := g.Tree(ctx, c, c.Repo); t != nil && t.hasUnpublishedAnywhere(ctx) {
			waiting = append(waiting, t)
		}
	}
	workspace.AskRemotes(ctx, g.w, waiting, func(t *Tree) string { return t.c.Path }, func(t *Tree) bool { return t.refresh(ctx) })
}

// UnpinnedWork returns the branches of a topic in the components that float, which no commit of the root leads to.
func UnpinnedWork(ctx context.Context, survey *workspace.Survey, topic string) map[workspace.ID]vcs.Addition {
	work := map[workspace.ID]vcs.Addition{}
	for _, c := range survey.Components {
		if c.Repo == nil || c.Skipped || !c.Floats() {
			continue
		}
		branches, _ := git.BranchesOf(ctx, c.Repo, c.Source)
		if tip := cmp.Or(branches.Local[topic], branches.Remote[topic]); tip != "" && topic != branches.Followed && topic != c.Source.Branch {
			work[c.ID] = vcs.Addition{Tip: tip, Name: "branch '" + topic + "'"}
		}
	}
	return work
}

// publishedAs returns the remote's branch of the same name that a local one was pushed to or came from, if any.
func publishedAs(ctx context.Context, repo *git.Repository, branch string) vcs.RemoteBranch {
	if tracked := repo.Tracked(ctx, branch); tracked.Branch == branch {
		return tracked
	}
	if branches, _ := repo.Branches(ctx, vcs.Source{}); branches.Remote[branch] != "" {
		return vcs.RemoteBranch{Remote: repo.OriginName(ctx), Branch: branch}
	}
	return vcs.RemoteBranch{}
}
