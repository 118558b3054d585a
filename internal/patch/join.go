package patch

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// join merges or rebases in the component, away from its tree.
func (c *component) join(ctx context.Context, joiner *integrate.Joiner, request integrate.Request) (vcs.Revision, error) {
	joined, err := joiner.Join(ctx, c.ID, c.repo, request)
	return joined.Revision, err
}

// mergeOf asks for a merge of other, which the user knows by name, into tip.
func mergeOf(tip, other vcs.Revision, name string) integrate.Request {
	return integrate.Request{Tip: tip, Other: other, Message: "Merge " + name}
}

// pick replays commits, oldest first, on onto.
func (c *component) pick(ctx context.Context, joiner *integrate.Joiner, onto vcs.Revision, commits []vcs.Revision) (vcs.Revision, error) {
	if len(commits) == 0 {
		return onto, nil
	}
	return c.join(ctx, joiner, integrate.Request{Tip: commits[len(commits)-1], Other: onto, Only: commits, Method: integrate.Rebase})
}

// newJoiner is for joins whose pins no tree follows.
func (s *Session) newJoiner(policy integrate.PinPolicy) *integrate.Joiner {
	return s.Workspace.NewJoiner(s.Selection, policy)
}

// committer returns the repository for a commit that no Joiner makes. Like those, it is not signed in a dry run.
func (c *component) committer() *git.Repository {
	if c.session.DryRun {
		return c.repo.Unsigned()
	}
	return c.repo
}
