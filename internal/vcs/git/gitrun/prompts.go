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
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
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
		return t.sshCanAsk()
	}
	// Git Credential Manager opens a window of its own.
	hasManager := slices.ContainsFunc(t.config.Only("credential."), func(e gitconfig.Entry) bool {
		return strings.HasSuffix(e.Key, ".helper") && strings.Contains(e.Value, "manager")
	})
	return t.site.Runner.Interactive || t.askpass() != "" || hasManager || t.URL == "" && t.sshCanAsk()
}

func (t *transferring) sshCanAsk() bool { return openssh.CanAsk(t.site.Runner) }

// askingAlone is the attempt that may ask. One job at a time gets that, and the others wait for its answer.
func (t *transferring) askingAlone(ctx context.Context) error {
	err := t.site.Runner.WithTerminal(func() error {
		wanted, _ := errors.AsType[loginError](t.failure)
		known := t.site.Logins.all()
		if slices.ContainsFunc(known, func(l login) bool { return l.isOn(wanted.url) && !slices.Contains(t.logins, l) }) || t.canJoin(ctx) {
			return retry.ErrTurnNotNeeded
		}
		if t.logins = known; wanted.url == "" || strings.Contains(wanted.url, "***") {
			return t.attempt(ctx, true)
		}
		answer, err := t.site.askLogin(ctx, wanted.url, Call{Env: t.askingEnvironment(), Foreground: t.site.Runner.Interactive})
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
	if failed, ok := errors.AsType[*vcs.NetworkError](err); ok {
		failed.UserWasAsked = t.site.Runner.Interactive
	}
	return err
}

// askingEnvironment lets git and Git Credential Manager ask again, which Site.environment forbids.
func (t *transferring) askingEnvironment() []string {
	return []string{"GIT_ASKPASS=" + t.askpass(), "GCM_INTERACTIVE=" + os.Getenv("GCM_INTERACTIVE")}
}

// promptEnvironment keeps git and ssh from asking, unless this is the attempt that may. It also points ssh at the
// shared connection, if turn has one.
func (t *transferring) promptEnvironment(ctx context.Context, mayAsk bool, turn *openssh.Turn) (env []string, done func()) {
	// An empty GIT_ASKPASS also keeps git from SSH_ASKPASS, which may be ours.
	if env = []string{"GIT_ASKPASS="}; mayAsk {
		env = t.askingEnvironment()
	}
	var silence openssh.Silence
	command := t.sshCommand()
	if (!mayAsk || !t.sshCanAsk()) && (t.MayUseSSH || slices.ContainsFunc(t.urls, repourl.IsSSH)) {
		if silence = t.site.SSH.Silence(ctx, t.site.Runner, t.sshCanAsk()); !silence.IsSure {
			command, _ = openssh.InBatchMode(command)
		}
	}
	if turn.IsShared() {
		// git would try the command out to learn that it is OpenSSH.
		env = append(env, "GIT_SSH_COMMAND="+turn.Command(command), "GIT_SSH_VARIANT=ssh")
	} else if command != t.sshCommand() {
		env = append(env, "GIT_SSH_COMMAND="+command)
	}
	return append(env, silence.Env...), silence.End
}

// sshCommand returns the line with which git starts ssh.
func (t *transferring) sshCommand() string {
	return cmp.Or(os.Getenv("GIT_SSH_COMMAND"), t.config.Get("core.sshCommand"), refusal.Word(cmp.Or(os.Getenv("GIT_SSH"), "ssh")))
}
