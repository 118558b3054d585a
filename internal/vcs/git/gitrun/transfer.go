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
	"github.com/scmproj/git-scmproj/internal/vcs/openssh"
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
	// MayUseSSH is set if it may do so for a URL that is not in the settings.
	MayUseSSH bool
	// MayShare is set if it may use a shared SSH connection.
	MayShare bool
	// MayRunHooks is set if the repository has any.
	MayRunHooks bool
	// AsksFirst skips the attempt that may not ask, where the user can be asked. It is for a hook or a key that may want them.
	AsksFirst bool
	// Reset, if set, clears away what a failed attempt left, before the next.
	Reset func() error
}

// A transferring is a Transfer under way.
type transferring struct {
	Transfer
	site    Site
	config  gitconfig.Config
	timeout time.Duration
	// urls lists what git may dial.
	urls   []string
	logins []login
	// goesAlone is set once a shared connection has broken under it, and wasSentToJoin by canJoin.
	goesAlone, wasSentToJoin bool

	// These are of the last attempt.
	out        proc.Output
	failure    error
	watch      *transferWatch
	hasStalled bool
}

// Transfer runs t under the network rules: it retries a transient failure, ends a stalled attempt,
// and runs one that needs a prompt again, alone. A failure is a *vcs.NetworkError. The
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
	run := &transferring{Transfer: t, site: s, config: config, timeout: rules.Timeout, urls: t.possibleURLs(config)}
	canAsk := run.canAsk()
	attempt := func(mayAsk bool) error {
		if mayAsk || t.AsksFirst && canAsk {
			return run.askingAlone(ctx)
		}
		run.logins = s.Logins.all()
		return run.attempt(ctx, false)
	}
	err = rules.Run(ctx, retry.Transfer{Attempt: attempt, Reset: t.Reset, MayPrompt: canAsk && !t.AsksFirst})
	return run.out, err
}

// possibleURLs lists what git may dial for t: the settings can send it elsewhere, to push, for LFS or for a submodule.
func (t Transfer) possibleURLs(config gitconfig.Config) []string {
	urls := []string{t.URL, t.Origin}
	for _, setting := range config {
		if strings.HasSuffix(setting.Key, "url") {
			urls = append(urls, setting.Value)
		} else if base, isRule := strings.CutSuffix(setting.Key, ".pushinsteadof"); isRule {
			urls = append(urls, strings.TrimPrefix(base, "url."))
		}
	}
	for _, url := range urls {
		urls = append(urls, config.RewriteURL(url))
	}
	return urls
}

// dialled is the URL that git makes of t.URL, or "".
func (t *transferring) dialled() string {
	if t.URL == "" {
		return ""
	}
	return t.config.RewriteURL(t.URL)
}

// runGit runs git once, and hides the passwords in what it says. turn is nil but over SSH.
func (t *transferring) runGit(ctx context.Context, mayAsk bool, turn *openssh.Turn) (err error) {
	c, site := t.Call, t.site
	c.Foreground = mayAsk && site.Runner.Interactive
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	watch := &transferWatch{report: vcs.Progress(ctx), isShared: turn.IsShared()}
	if turn.IsShared() {
		// A master holds git's standard error open until the server answers, so it cannot wait for git's end.
		defer context.AfterFunc(running, func() { turn.End(openssh.Outcome{IsBroken: true}) })()
	}
	isWatched := t.timeout > 0 && !t.MayBeSilent && !mayAsk
	if isWatched {
		stall := time.AfterFunc(t.timeout, func() { stop(errStalled) })
		defer stall.Stop()
		watch.alive = func(pause time.Duration) { stall.Reset(pause + t.timeout) }
	}
	var events eventLog
	if t.MayRunHooks {
		events = newEventLog()
		defer events.remove()
	}
	prompts, done := t.promptEnvironment(ctx, mayAsk, turn)
	defer done()
	helpers, logins := asHelpers(t.logins)
	site.Settings = slices.Concat(site.Settings, helpers)
	c.Stderr, c.Env = watch, slices.Concat(t.curlEnvironment(isWatched), prompts, logins, events.environment(), c.Env)

	t.out, err = site.Exec(running, c)
	t.out.Stderr = []byte(repourl.MaskAbout(watch.messages(), t.urls...))
	t.watch, t.hasStalled = watch, errors.Is(err, errStalled)
	t.failure = t.judge(ctx, err, events)
	return t.failure
}

// judge says who failed, and how.
func (t *transferring) judge(ctx context.Context, err error, events eventLog) error {
	if errors.Is(err, errStalled) {
		return &vcs.NetworkError{URL: repourl.Mask(t.URL), Failure: vcs.Transient, Reason: "the transfer stalled: nothing came for " + t.timeout.String()}
	}
	exit, ok := errors.AsType[*proc.ExitError](err)
	if !ok {
		return err
	}
	if exit.Stderr = string(t.out.Stderr); events.hookFailed() {
		return markedError{exit, ErrHookFailed}
	}
	if exit.Code == usageStatus {
		if _, tooOld := t.site.Version(ctx); tooOld != nil {
			return tooOld
		}
	}
	return t.site.explain(t.URL, exit)
}

// usageStatus is how git ends when it does not know an option.
const usageStatus = 129

var errStalled = errors.New("stalled")

func (t *transferring) curlEnvironment(isWatched bool) []string {
	var env []string
	unlessSet := func(name, key, value string) {
		isKey := func(e gitconfig.Entry) bool {
			return strings.HasPrefix(e.Key, "http.") && strings.HasSuffix(e.Key, key)
		}
		if os.Getenv(name) == "" && !slices.ContainsFunc(t.config, isKey) {
			env = append(env, name+"="+value)
		}
	}
	// git tells of Retry-After only if it may retry. It counts the first try, so with 1 the waiting is left to us.
	unlessSet("GIT_HTTP_MAX_RETRIES", ".maxretries", "1")
	if t.timeout > 0 && !isWatched {
		// We cannot tell silence from a stall here, but curl can.
		unlessSet("GIT_HTTP_LOW_SPEED_LIMIT", ".lowspeedlimit", "1")
		unlessSet("GIT_HTTP_LOW_SPEED_TIME", ".lowspeedtime", strconv.Itoa(wholeSeconds(t.timeout)))
	}
	return env
}

// wholeSeconds rounds up.
func wholeSeconds(d time.Duration) int { return int((d + time.Second - 1) / time.Second) }
