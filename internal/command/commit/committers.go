package commit

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// checkCommitters refuses each repository that has no name to put on its commit. For a dry run it notes
// those in which more may go wrong.
func (c *committer) checkCommitters(ctx context.Context, trees []*commitTree) (reasons []refusal.Reason) {
	var vetoable []string
	for _, t := range trees {
		if !t.getsCommit {
			continue
		}
		if err := vcs.CommitterOf(t.repo).CheckIdentity(ctx); err != nil {
			reasons = append(reasons, refusal.Because(t.path, err))
		}
		if repo, isGit := git.From(t.repo); c.DryRun && isGit && repo.CommitCanBeVetoed(ctx) {
			vetoable = append(vetoable, t.path)
		}
	}
	if len(vetoable) > 0 {
		c.report.Untold = []string{"A dry run runs no hook and signs nothing, so it cannot tell whether that works in " + refusal.List(vetoable) + "."}
	}
	return reasons
}
