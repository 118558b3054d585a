package worktree

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/internal/workspace/worktrees"
)

// lender returns the engine's way to make a component from the repository that this workspace, or else another
// of its worktrees, has for it.
func lender(site *journal.Site, name string) func(context.Context, *workspace.Component, string, vcs.Goal) (vcs.Repository, error) {
	var sources []func(workspace.ID) []vcs.Repository
	for _, sibling := range worktrees.Of(site) {
		if sibling.Is(site) {
			sources = slices.Insert(sources, 0, sibling.Repos())
		} else {
			sources = append(sources, sibling.Repos())
		}
	}
	return func(ctx context.Context, c *workspace.Component, dir string, goal vcs.Goal) (vcs.Repository, error) {
		for _, reposOf := range sources {
			for _, repo := range reposOf(c.ID) {
				if revision := revisionIn(ctx, repo, goal); revision != "" {
					goal.Revision = revision
					lent, err := vcs.LenderOf(repo).Lend(ctx, dir, name, goal)
					if err != nil {
						return nil, err
					}
					return lent, worktrees.CopyLocalFile(repo.Dir(), dir)
				}
			}
		}
		return nil, nil //nolint:nilnil // the engine then clones it
	}
}

// revisionIn returns the commit that goal means, or "" if repo cannot supply it. Only what is not there is fetched.
func revisionIn(ctx context.Context, repo vcs.Repository, goal vcs.Goal) (revision vcs.Revision) {
	if baseline, _ := state.ReadBaseline(repo.ControlDir()); !repourl.Same(baseline.URL, goal.Source.URL) {
		return ""
	}
	if goal.Revision == "" {
		revision, _ = repo.Tip(ctx, goal.Source)
	} else {
		revision, _ = repo.Resolve(ctx, string(goal.Revision))
	}
	if revision == "" {
		revision, _ = repo.Fetch(ctx, goal.Source, string(goal.Revision))
	}
	return revision
}
