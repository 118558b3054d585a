package topics

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// OwnCommits lists, newest first, the commits of a tree that belong to the root's topic or, on no topic, that
// are not published yet. c is nil for the project that the command acts on.
func (g *Guide) OwnCommits(ctx context.Context, c *workspace.Component, repo vcs.Repository) ([]vcs.Commit, error) {
	at, err := repo.Position(ctx)
	if at.Revision == "" {
		return nil, err
	}
	if c == nil {
		c = g.Subproject()
	}
	var t *Tree
	if c != nil {
		if t, err = g.Tree(ctx, c, repo); err != nil {
			return nil, err
		}
	}
	if g.Topic() == "" || c != nil && t == nil {
		return repo.Outgoing(ctx, at.Revision)
	}
	start := g.start()
	if c == nil {
		return repo.Log(ctx, at.Revision, start)
	}
	if t.isKnownToHaveLanded(ctx, at.Revision) {
		return nil, nil
	}
	return repo.Log(ctx, at.Revision, g.pinAt(ctx, start, c.ID), t.followedTip, t.remote[t.remoteDefault])
}

// findStart returns the newest commit of the root's topic that is not its own: the default branch has it, or it
// is the tip of a topic that this one was started from.
func (g *Guide) findStart(ctx context.Context) vcs.Revision {
	root := g.root()
	local, remote := g.defaultTips(ctx)
	others := []vcs.Revision{local, remote}
	if updates, _ := root.repo.Reflog(ctx, "refs/heads/"+root.at.Branch); len(updates) > 0 {
		tips, _ := root.repo.OtherBranches(ctx)
		if first := updates[0].Revision; slices.ContainsFunc(tips, func(tip vcs.Revision) bool { return vcs.Reaches(ctx, root.repo, tip, first) }) {
			others = append(others, first)
		}
	}
	start, _ := root.repo.ForkPoint(ctx, root.at.Revision, others...)
	return start
}
