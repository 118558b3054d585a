package topics

import (
	"cmp"
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// routeOnlyBranch is Route for a tree with only one branch, as in Bazaar. There a branch is a URL, so a
// topic has its own only if it lists the component under another.
func (g *Guide) routeOnlyBranch(ctx context.Context, c *workspace.Component, repo vcs.Repository, pin vcs.Revision) (Route, error) {
	to, err := vcs.PublisherOf(repo).Destination(ctx, pin)
	dir := relpath.Between(g.w.Cwd, repo.Dir())
	if errors.Is(err, vcs.ErrNoBranch) {
		return Route{}, refuseUnbranched(pin, "put its only branch there: git scmproj checkout "+g.w.PathWord(c.Path))
	}
	if err != nil || g.Topic() == "" {
		return Route{To: to}, err
	}
	local, remote := g.defaultTips(ctx)
	onDefault := cmp.Or(g.listedAt(ctx, cmp.Or(local, remote), c.ID), c)
	if !repourl.Same(to.URL, onDefault.Source.URL) || c.Source.Branch != onDefault.Source.Branch {
		return Route{To: to}, nil
	}
	return Route{}, refusal.New("its only branch is pushed to "+to.Name+", which takes no work from the topic "+g.Topic(),
		"if it is ready for that: "+vcs.CommandIn(repo.Kind(), dir, "push "+refusal.Word(to.Name))+
			"\nor give it a branch: "+vcs.CommandIn(repo.Kind(), dir, "push --remember URL")+"\nand commit that URL in project.cfg")
}
