package commit

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// checkCommitters refuses each repository that is locked, or has no name to put on its commit. For a dry run
// it notes those in which more may go wrong.
func (c *committer) checkCommitters(ctx context.Context, trees []*commitTree) (reasons []refusal.Reason) {
	var vetoable []string
	for _, t := range trees {
		if !t.getsCommit {
			continue
		}
		if err := cmp.Or(c.checkAmendable(t), checkUnlocked(ctx, t.repo), vcs.CommitterOf(t.repo).CheckIdentity(ctx)); err != nil {
			reasons = append(reasons, refusal.Because(t.path, err))
		}
		if repo, isGit := git.From(t.repo); c.DryRun && isGit && repo.CommitCanBeVetoed(ctx) {
			vetoable = append(vetoable, t.path)
		}
	}
	if len(vetoable) > 0 {
		c.report.Untold = append(c.report.Untold, "A dry run runs no hook and signs nothing, so it cannot tell whether that works in "+refusal.List(vetoable)+".")
	}
	return reasons
}

// checkUnlocked passes over the locks that a commit does not need, such as those of a fetch.
func checkUnlocked(ctx context.Context, repo vcs.Repository) error {
	if gitRepo, isGit := git.From(repo); isGit {
		at, err := repo.Position(ctx)
		return cmp.Or(err, gitRepo.CheckUnlocked("index", "HEAD", "refs/heads/"+at.Branch))
	}
	return vcs.CheckNoLocks(repo)
}
