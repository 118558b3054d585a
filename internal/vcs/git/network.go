package git

import (
	"context"
	"errors"
	"os"
	"slices"
	"strconv"
	"time"

	"github.com/scmproj/git-scmproj/internal/proc"
	"github.com/scmproj/git-scmproj/internal/repourl"
	"github.com/scmproj/git-scmproj/internal/retry"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A transfer is a run of git that may use the network.
type transfer struct {
	// call should pass --progress where git has it: silence counts as a stall.
	call
	// url is the remote's, for messages and for --offline. Empty means that only git knows it, as
	// for LFS and submodules: then a failure that is not plainly the network's stays a *proc.ExitError.
	url string
	// mayBeSilent is set for a command that can work for long without a word, such as a hook.
	mayBeSilent bool
	// reset, if set, clears away what a failed attempt left, before the next.
	reset func() error
}

// transfer runs t under the network rules: it retries a passing failure, ends a stalled attempt,
// and runs one that needs a prompt again on the terminal. A failure is a *vcs.NetworkError. The
// output is that of the last attempt, without the progress lines.
func (s site) transfer(ctx context.Context, t transfer) (proc.Output, error) {
	config, err := s.settings(ctx)
	if err != nil {
		return proc.Output{}, err
	}
	rules, err := retry.ReadRules(config.Get)
	if err != nil {
		return proc.Output{}, err
	}
	if t.url != "" && repourl.IsLocal(config.RewriteURL(t.url)) {
		t.mayBeSilent = true
	} else if t.url != "" && s.system.options.Offline {
		return proc.Output{}, &vcs.NetworkError{URL: repourl.Mask(t.url), Failure: vcs.Offline, Reason: offlineReason}
	}
	if origin := originOf(config).url; s.system.options.Offline && t.url == "" && !repourl.IsLocal(config.RewriteURL(origin)) {
		// git-lfs heeds no protocol.allow, so it is sent where there is nothing.
		t.args = append([]string{"-c", "lfs.url=" + offlineLFS}, t.args...)
	}
	var out proc.Output
	attempt := func(onTerminal bool) (err error) {
		t.foreground = t.foreground || onTerminal
		out, err = s.attempt(ctx, t, rules.Timeout)
		return err
	}
	err = rules.Run(ctx, retry.Transfer{Attempt: attempt, Reset: t.reset, MayPrompt: s.system.runner.Interactive && !t.foreground})
	return out, err
}

// attempt runs t once.
func (s site) attempt(ctx context.Context, t transfer, timeout time.Duration) (out proc.Output, err error) {
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	watch := &transferWatch{report: vcs.Progress(ctx)}
	if timeout > 0 && !t.mayBeSilent && !t.foreground {
		stall := time.AfterFunc(timeout, func() { stop(errStalled) })
		defer stall.Stop()
		watch.alive = func() { stall.Reset(timeout) }
	}
	c := t.call
	c.stderr = watch
	c.env = slices.Concat(s.system.networkEnvironment(t, timeout), c.env)
	start := func() (err error) {
		out, err = s.exec(running, c)
		return err
	}
	if t.foreground {
		err = s.system.runner.WithTerminal(start)
	} else {
		err = start()
	}
	said := repourl.Mask(watch.messages())
	out.Stderr = []byte(said)
	if errors.Is(err, errStalled) {
		return out, &vcs.NetworkError{URL: repourl.Mask(t.url), Failure: vcs.Transient, Reason: "the transfer stalled: nothing came for " + timeout.String()}
	}
	if exit, ok := errors.AsType[*proc.ExitError](err); ok {
		if exit.Stderr = said; exit.Code == usageStatus {
			if _, tooOld := s.system.Check(ctx); tooOld != nil {
				return out, tooOld
			}
		}
		return out, s.system.explain(t.url, exit)
	}
	return out, err
}

// usageStatus is how git ends when it does not know an option.
const usageStatus = 129

var errStalled = errors.New("stalled")

func (s *System) networkEnvironment(t transfer, timeout time.Duration) []string {
	var env []string
	unlessSet := func(name, value string) {
		if os.Getenv(name) == "" {
			env = append(env, name+"="+value)
		}
	}
	if s.runner.Interactive && !t.foreground {
		// With no terminal, ssh would open a window for each parallel job.
		unlessSet("SSH_ASKPASS_REQUIRE", "never")
	}
	if timeout > 0 && (t.mayBeSilent || t.foreground) {
		// We cannot tell silence from a stall here, but curl can.
		unlessSet("GIT_HTTP_LOW_SPEED_LIMIT", "1")
		unlessSet("GIT_HTTP_LOW_SPEED_TIME", strconv.Itoa(int((timeout+time.Second-1)/time.Second)))
	}
	return env
}
