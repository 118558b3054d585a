package git

import (
	"bytes"
	"context"
	"errors"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Commit runs git commit, with the user's hooks, and returns what those printed.
func (r *Repository) Commit(ctx context.Context, c vcs.NewCommit) (string, error) {
	if c.All && len(c.Only) == 0 && r.holdsComponents() {
		if err := r.stageOwnChanges(ctx); err != nil {
			return "", err
		}
		c.All = false
	}
	args, err := r.lineEndOptions(ctx, c)
	if err != nil {
		return "", err
	}
	if args = append(r.seeingGitlinks(ctx, args), "commit", "-q", "--file=-"); c.SignOff {
		args = append(args, "--signoff")
	}
	if c.Amend {
		args = append(args, "--amend", "--allow-empty")
	}
	if len(c.Only) > 0 {
		// As --literal-pathspecs, this would reach the hooks too.
		args = append(args, "--only", "--")
		for _, path := range c.Only {
			args = append(args, ":(literal)"+path)
		}
	} else if c.All {
		args = append(args, "--all")
	}
	var output bytes.Buffer
	_, err = r.withUser(ctx, call{Args: args, Stdin: []byte(c.Message), Stdout: &output, Stderr: &output})
	said := strings.TrimSpace(output.String())
	if exit, ok := errors.AsType[*proc.ExitError](err); ok {
		exit.Stderr = said
	}
	return said, err
}

// seeingGitlinks keeps diff.ignoreSubmodules from making git commit find nothing staged, when only gitlinks are.
func (r *Repository) seeingGitlinks(ctx context.Context, args []string) []string {
	if config, _ := r.config(ctx); config.Get("diff.ignoreSubmodules") != "all" {
		return args
	}
	return append([]string{"-c", "diff.ignoreSubmodules=dirty"}, args...)
}

// lineEndOptions keeps core.safecrlf from refusing the files that we wrote: see Stage. It then makes git's
// check of the user's own files beforehand.
func (r *Repository) lineEndOptions(ctx context.Context, c vcs.NewCommit) ([]string, error) {
	config, err := r.config(ctx)
	if err != nil || !config.Bool("core.safecrlf", false) || !c.All && len(c.Only) == 0 {
		return nil, err
	}
	if len(c.Only) == 0 {
		changes, err := r.trackedChanges(ctx)
		if err != nil {
			return nil, err
		}
		var own []string
		for _, change := range changes {
			if info := r.disk().lstat(change.Path); change.Unstaged && info != nil && info.Mode().IsRegular() {
				own = append(own, change.Path)
			}
		}
		if _, err := r.exec(ctx, call{Args: []string{"hash-object", "-w", "--stdin-paths"}, Stdin: quotedLines(own)}); err != nil {
			return nil, err
		}
	}
	return []string{"-c", "core.safecrlf=false"}, nil
}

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
