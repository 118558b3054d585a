package gitrun

import (
	"context"
	"errors"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/retry"
)

// A Transfer is a run of git that may use the network.
type Transfer struct {
	// Call should pass --progress where git has it: silence counts as a stall.
	Call
	// URL is the remote's, for messages and for --offline. Empty means that only git knows it, as
	// for LFS and submodules: then a failure that is not plainly the network's stays a *proc.ExitError.
	URL string
	// Origin is the URL of the repository's origin, which git-lfs would ask.
	Origin string
	// MayBeSilent is set for a command that can work for long without a word, such as a hook.
	MayBeSilent bool
	// Reset, if set, clears away what a failed attempt left, before the next.
	Reset func() error
}

// Transfer runs t under the network rules: it retries a transient failure, ends a stalled attempt,
// and runs one that needs a prompt again on the terminal. A failure is a *vcs.NetworkError. The
// output is that of the last attempt, without the progress lines.
func (s Site) Transfer(ctx context.Context, config gitconfig.Config, t Transfer) (proc.Output, error) {
	rules, err := retry.ReadRules(config.Get)
	if err != nil {
		return proc.Output{}, err
	}
	if t.URL != "" && repourl.IsLocal(config.RewriteURL(t.URL)) {
		t.MayBeSilent = true
	} else if t.URL != "" && s.Offline {
		return proc.Output{}, &vcs.NetworkError{URL: repourl.Mask(t.URL), Failure: vcs.Offline, Reason: offlineReason}
	}
	if s.Offline && t.URL == "" && !repourl.IsLocal(config.RewriteURL(t.Origin)) {
		// git-lfs heeds no protocol.allow, so it is sent where there is nothing.
		t.Args = append([]string{"-c", "lfs.url=" + offlineLFS}, t.Args...)
	}
	var out proc.Output
	attempt := func(onTerminal bool) (err error) {
		t.Foreground = t.Foreground || onTerminal
		out, err = s.attempt(ctx, t, rules.Timeout, t.urls(config))
		return err
	}
	err = rules.Run(ctx, retry.Transfer{Attempt: attempt, Reset: t.Reset, MayPrompt: s.Runner.Interactive && !t.Foreground})
	return out, err
}

// urls lists what git may dial for t: the settings can send it elsewhere, to push, for LFS or for a submodule.
func (t Transfer) urls(config gitconfig.Config) []string {
	urls := []string{t.URL, t.Origin}
	for _, setting := range config {
		if strings.HasSuffix(setting.Key, "url") {
			urls = append(urls, setting.Value)
		}
	}
	for _, url := range urls {
		urls = append(urls, config.RewriteURL(url))
	}
	return urls
}

// attempt runs t once, and hides the passwords of urls in what git says.
func (s Site) attempt(ctx context.Context, t Transfer, timeout time.Duration, urls []string) (out proc.Output, err error) {
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	watch := &transferWatch{report: vcs.Progress(ctx)}
	if timeout > 0 && !t.MayBeSilent && !t.Foreground {
		stall := time.AfterFunc(timeout, func() { stop(errStalled) })
		defer stall.Stop()
		watch.alive = func() { stall.Reset(timeout) }
	}
	c := t.Call
	c.Stderr = watch
	c.Env = slices.Concat(s.networkEnvironment(t, timeout), c.Env)
	start := func() (err error) {
		out, err = s.Exec(running, c)
		return err
	}
	if t.Foreground {
		err = s.Runner.WithTerminal(start)
	} else {
		err = start()
	}
	said := repourl.MaskAbout(watch.messages(), urls...)
	out.Stderr = []byte(said)
	if errors.Is(err, errStalled) {
		return out, &vcs.NetworkError{URL: repourl.Mask(t.URL), Failure: vcs.Transient, Reason: "the transfer stalled: nothing came for " + timeout.String()}
	}
	if exit, ok := errors.AsType[*proc.ExitError](err); ok {
		if exit.Stderr = said; exit.Code == usageStatus {
			if _, tooOld := s.Version(ctx); tooOld != nil {
				return out, tooOld
			}
		}
		return out, s.Explain(t.URL, exit)
	}
	return out, err
}

// usageStatus is how git ends when it does not know an option.
const usageStatus = 129

var errStalled = errors.New("stalled")

func (s Site) networkEnvironment(t Transfer, timeout time.Duration) []string {
	var env []string
	unlessSet := func(name, value string) {
		if os.Getenv(name) == "" {
			env = append(env, name+"="+value)
		}
	}
	if s.Runner.Interactive && !t.Foreground {
		// With no terminal, ssh would open a window for each parallel job.
		unlessSet("SSH_ASKPASS_REQUIRE", "never")
	}
	if timeout > 0 && (t.MayBeSilent || t.Foreground) {
		// We cannot tell silence from a stall here, but curl can.
		unlessSet("GIT_HTTP_LOW_SPEED_LIMIT", "1")
		unlessSet("GIT_HTTP_LOW_SPEED_TIME", strconv.Itoa(int((timeout+time.Second-1)/time.Second)))
	}
	return env
}
