package worktree

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/internal/workspace/worktrees"
)

// lender returns the engine's way to make a component from the repository that this workspace, or else another
// of its worktrees, has for it.
func lender(ctx context.Context, w *workspace.Workspace, name string) func(context.Context, *workspace.Component, string, vcs.Goal) (vcs.Repository, error) {
	var sources []func(workspace.ID) []vcs.Repository
	site := w.Site()
	for _, sibling := range worktrees.Of(site) {
		if sibling.Is(site) {
			sources = slices.Insert(sources, 0, sibling.Repos())
		} else {
			sources = append(sources, sibling.Repos())
		}
	}
	var listed map[workspace.ID]*workspace.Component
	if w.Kind != workspace.MetaFiles {
		// Another tool has made these, so the inventory may lack them.
		survey, _ := w.Load(ctx, workspace.Selection{})
		listed = survey.ByID()
		sources = slices.Insert(sources, 0, func(id workspace.ID) []vcs.Repository {
			if c := listed[id]; c != nil && c.Repo != nil {
				return []vcs.Repository{c.Repo}
			}
			return nil
		})
	}
	return func(ctx context.Context, c *workspace.Component, dir string, goal vcs.Goal) (vcs.Repository, error) {
		for _, reposOf := range sources {
			for _, repo := range reposOf(c.ID) {
				if revision := revisionIn(ctx, repo, listed[c.ID], goal); revision != "" {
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
func revisionIn(ctx context.Context, repo vcs.Repository, listed *workspace.Component, goal vcs.Goal) (revision vcs.Revision) {
	baseline, _ := state.ReadBaseline(repo.ControlDir())
	if listed != nil && listed.Repo == repo {
		baseline.URL = listed.Source.URL
	}
	if !repourl.Same(baseline.URL, goal.Source.URL) {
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
