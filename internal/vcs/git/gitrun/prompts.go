package gitrun

import (
	"cmp"
	"context"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/openssh"
	"github.com/scmproj/git-scmproj/internal/vcs/retry"
)

// askpass returns the program through which git asks for a password, or "".
func (t *transferring) askpass() string {
	if program, isSet := os.LookupEnv("GIT_ASKPASS"); isSet {
		return program
	}
	if program, isSet := t.config.Lookup("core.askPass"); isSet {
		return program
	}
	return os.Getenv("SSH_ASKPASS")
}

// canAsk reports whether an attempt that may ask has a way to, and so could go better than the denied one.
func (t *transferring) canAsk() bool {
	if repourl.IsSSH(t.dialled()) {
		return t.site.Runner.Interactive || openssh.UserHasAskpass()
	}
	return t.site.Runner.Interactive || t.askpass() != "" || t.URL == "" && openssh.UserHasAskpass()
}

// askingAlone is the attempt that may ask. One job at a time gets that, and the others wait for its answer.
func (t *transferring) askingAlone(ctx context.Context) error {
	return t.site.Runner.WithTerminal(func() error {
		wanted, _ := errors.AsType[loginError](t.failure)
		if wanted.url == "" || strings.Contains(wanted.url, "***") {
			return t.attempt(ctx, true)
		}
		known := t.site.Logins.all()
		if slices.ContainsFunc(known, func(l login) bool { return l.url == wanted.url && !slices.Contains(t.logins, l) }) {
			return retry.ErrTurnNotNeeded
		}
		answer, err := t.site.askLogin(ctx, wanted.url, Call{Env: []string{"GIT_ASKPASS=" + t.askpass()}, Foreground: t.site.Runner.Interactive})
		if _, gaveNone := errors.AsType[*proc.ExitError](err); gaveNone {
			return t.failure
		} else if err != nil {
			return err
		}
		t.logins = withLogin(known, answer)
		if err = t.attempt(ctx, true); !vcs.FailedAs(err, vcs.Denied) {
			t.site.Logins.add(answer)
		}
		return err
	})
}

// promptEnvironment keeps git and ssh from asking, unless this is the attempt that may.
func (t *transferring) promptEnvironment(mayAsk bool) (env []string, done func()) {
	// An empty GIT_ASKPASS also keeps git from SSH_ASKPASS, which may be ours.
	env, done = []string{"GIT_ASKPASS="}, func() {}
	if mayAsk {
		env[0] += t.askpass()
	}
	if mayAsk && (t.site.Runner.Interactive || openssh.UserHasAskpass()) || !t.MayUseSSH && !slices.ContainsFunc(t.urls, repourl.IsSSH) {
		return env, done
	}
	// Where only git knows the URL, it may also know of another command for it.
	if command, ok := openssh.InBatchMode(t.sshCommand()); ok && repourl.IsSSH(t.dialled()) {
		env = append(env, "GIT_SSH_COMMAND="+command)
	}
	quiet, done := openssh.Quiet()
	return append(env, quiet...), done
}

// sshCommand returns the line with which git starts ssh.
func (t *transferring) sshCommand() string {
	return cmp.Or(os.Getenv("GIT_SSH_COMMAND"), t.config.Get("core.sshCommand"), refusal.Word(cmp.Or(os.Getenv("GIT_SSH"), "ssh")))
}
