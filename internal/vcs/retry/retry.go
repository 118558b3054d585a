package retry

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"
	"time"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// The defaults of the settings scmproj.retries, scmproj.retryDelay and scmproj.timeout.
const (
	defaultRetries = 3
	defaultDelay   = time.Second
	defaultTimeout = 2 * time.Minute
	longestDelay   = 30 * time.Second
	// rateLimitFactor makes the usual three waits outlast a limit that is counted by the minute.
	rateLimitFactor = 10
	// defaultLongestLimit is that of git's http.maxRetryTime.
	defaultLongestLimit = 5 * time.Minute
)

// ErrTurnNotNeeded is the result of an attempt that may ask, if another has had the answer meanwhile.
var ErrTurnNotNeeded = errors.New("the answer is known")

// Rules say how patient a transfer is.
type Rules struct {
	// Timeout, unless zero, is how long a silence counts as a stall.
	Timeout time.Duration

	retries int
	delay   time.Duration
	// longestLimit is the longest Retry-After that is waited for.
	longestLimit time.Duration
}

// ReadRules asks setting for each key; "" stands for the default.
func ReadRules(setting func(key string) string) (Rules, error) {
	rules := Rules{retries: defaultRetries}
	if value := setting("scmproj.retries"); value != "" {
		n, err := strconv.Atoi(value)
		if err != nil || n < 0 {
			return rules, fmt.Errorf("the setting scmproj.retries is %q, which is not a count", value)
		}
		rules.retries = n
	}
	var delayErr, timeoutErr error
	if rules.longestLimit, _ = duration(setting, "http.maxRetryTime", defaultLongestLimit); rules.longestLimit == 0 {
		rules.longestLimit = defaultLongestLimit
	}
	rules.delay, delayErr = duration(setting, "scmproj.retryDelay", defaultDelay)
	rules.Timeout, timeoutErr = duration(setting, "scmproj.timeout", defaultTimeout)
	return rules, errors.Join(delayErr, timeoutErr)
}

// duration reads a number of seconds, or a time with its unit, such as 500ms.
func duration(setting func(string) string, key string, fallback time.Duration) (time.Duration, error) {
	value := setting(key)
	if value == "" {
		return fallback, nil
	}
	for _, text := range []string{value, value + "s"} {
		if duration, err := time.ParseDuration(text); err == nil && duration >= 0 {
			return duration, nil
		}
	}
	return 0, fmt.Errorf("the setting %s is %q, which is not a time such as 30, 500ms or 2m", key, value)
}

// A Transfer is something that can be tried more than once.
type Transfer struct {
	// Attempt reports a failure of the network as a *vcs.NetworkError.
	Attempt func(mayAsk bool) error
	// Reset, if set, clears away what a failed attempt left, before the next.
	Reset func() error
	// MayPrompt is set when a user, or a program of theirs, is there to give a password.
	MayPrompt bool
}

// Run tries t again after a transient failure, and after a denial lets it ask the user.
func (r Rules) Run(ctx context.Context, t Transfer) error {
	for retried, mayAsk := 0, false; ; {
		err := t.Attempt(mayAsk)
		failed, ok := errors.AsType[*vcs.NetworkError](err)
		switch {
		case errors.Is(err, ErrTurnNotNeeded):
			mayAsk = false
		case ok && failed.Failure == vcs.Denied && t.MayPrompt && !mayAsk:
			mayAsk = true
		case ok && failed.Failure == vcs.Transient && retried < r.retries && failed.RetryAfter <= r.longestLimit:
			if err := pause(ctx, r.backOff(retried, failed)); err != nil {
				return err
			}
			retried++
		default:
			return err
		}
		if t.Reset != nil {
			if err := t.Reset(); err != nil {
				return err
			}
		}
	}
}

// backOff doubles with each retry, and varies so that parallel jobs do not all come back at once.
func (r Rules) backOff(retried int, failed *vcs.NetworkError) time.Duration {
	delay := min(min(r.delay, longestDelay)<<min(retried, 16), longestDelay)
	switch {
	case failed.RetryAfter > 0:
		return failed.RetryAfter + rand.N(delay+1)
	case failed.IsRateLimit:
		delay *= rateLimitFactor
	}
	return delay + rand.N(delay/2+1)
}

func pause(ctx context.Context, delay time.Duration) error {
	if report := vcs.Progress(ctx); report != nil {
		report(vcs.Transfer{Phase: "retry in " + max(delay.Round(time.Second), time.Second).String()})
	}
	select {
	case <-time.After(delay):
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}
