package git

import (
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/vcs"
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

// VerifySignature implements vcs.Verifier, with the least trust that git merge asks for.
func (r *Repository) VerifySignature(ctx context.Context, rev vcs.Revision) error {
	config, err := r.config(ctx)
	if err != nil {
		return err
	}
	args := []string{"verify-commit", string(rev)}
	if config.Get("gpg.minTrustLevel") == "" {
		args = append([]string{"-c", "gpg.minTrustLevel=marginal"}, args...)
	}
	if _, err = r.run(ctx, args...); proc.ExitCode(err) != 1 {
		return err
	}
	anyway := "git -c merge.verifySignatures=false"
	if at, _ := r.Position(ctx); strings.Contains(mergeOptions(config, at.Branch), "--verify-signatures") {
		anyway = "git -c " + refusal.Word("branch."+at.Branch+".mergeOptions="+mergeOptions(config, at.Branch)+" --no-verify-signatures")
	}
	return refusal.New(rev.Short()+" has no signature that you trust, and your settings ask a merge to verify one",
		"look at it: "+vcs.CommandIn(r.Kind(), r.dir, "show --show-signature "+rev.Short())+
			"\nto take it all the same: "+anyway+" scmproj "+advice.Again)
}
