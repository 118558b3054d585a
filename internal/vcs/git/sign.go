package git

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// Unsigned returns the repository for commits that are only looked at: the user is not asked for their key.
func (r *Repository) Unsigned() *Repository {
	unsigned := *r
	unsigned.traits.SignsNothing = true
	return &unsigned
}

func (r *Repository) signsCommits(ctx context.Context) bool {
	config, _ := r.config(ctx)
	return !r.traits.SignsNothing && config.Bool("commit.gpgSign", false)
}

// withUser runs git alone and on the terminal, for a hook or a signing key that may ask.
func (r *Repository) withUser(ctx context.Context, c call) (out proc.Output, err error) {
	c.Foreground = r.system.runner.Interactive
	err = r.system.runner.WithTerminal(func() error {
		out, err = r.exec(ctx, c)
		return err
	})
	return out, err
}

// committing runs a command that makes commits, and runs no hook.
func (r *Repository) committing(ctx context.Context, c call) (proc.Output, error) {
	if c.Args = r.seeingGitlinks(ctx, c.Args); r.signsCommits(ctx) {
		return r.withUser(ctx, c)
	}
	return r.exec(ctx, c)
}

func signsPushes(config gitconfig.Config) bool {
	return config.Bool("push.gpgSign", false) || config.Get("push.gpgSign") == "if-asked"
}

// ForTrials is Unsigned for commits that no branch will get. They need no identity either.
func (r *Repository) ForTrials() *Repository {
	trying := r.Unsigned()
	trying.traits.IsAnonymous = true
	return trying
}
