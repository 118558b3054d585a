package git

import (
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
)

// CheckIdentity implements vcs.Committer.
func (r *Repository) CheckIdentity(ctx context.Context) error {
	config, err := r.config(ctx)
	if err != nil || config.Get("user.name") != "" && config.Get("user.email") != "" {
		return err
	}
	// git has other sources: the environment, author.name, the account.
	for _, variable := range []string{"GIT_AUTHOR_IDENT", "GIT_COMMITTER_IDENT"} {
		_, err := r.run(ctx, "var", variable)
		if _, isRefused := errors.AsType[*proc.ExitError](err); isRefused {
			return refusal.New("git does not know who you are",
				`git config --global user.name "Your Name" && git config --global user.email you@example.com`)
		} else if err != nil {
			return err
		}
	}
	return nil
}

// CommitCanBeVetoed reports whether a hook or a signing key has a say in a commit.
func (r *Repository) CommitCanBeVetoed(ctx context.Context) bool {
	config, _ := r.config(ctx)
	return r.signsCommits(ctx) || r.hasHook(config, "pre-commit", "prepare-commit-msg", "commit-msg")
}
