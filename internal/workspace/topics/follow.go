package topics

import (
	"context"
	"maps"
	"slices"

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
	if at, _ := repo.Position(ctx); at.Branch == topic && holds(ctx, repo, goal.Revision, at.Revision) {
		goal.Branch = topic
		return
	}
	if slices.Contains(slices.Collect(maps.Values(branches.Local)), goal.Revision) || holds(ctx, repo, branches.Remote[branches.Followed], goal.Revision) {
		return
	}
	source, tip := goal.Source, branches.Remote[topic]
	source.Branch, source.BranchOptional = topic, false
	if !holds(ctx, repo, tip, goal.Revision) && !g.options.FetchesNothing && g.w.CheckURL(ctx, c) == nil {
		// A pin that was fetched by its id came without the branch.
		if unpublished, err := repo.Unpublished(ctx, goal.Revision); unpublished == 0 && err == nil {
			tip, _ = repo.Fetch(ctx, source, "")
		}
	}
	if own := branches.Local[topic]; holds(ctx, repo, tip, goal.Revision) && (own == "" || holds(ctx, repo, goal.Revision, own)) {
		goal.Source = source
	}
}
