package retry

import (
	"math"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

func TestWaitsSuitTheFailure(t *testing.T) {
	for name, c := range map[string]struct {
		failure     vcs.NetworkError
		tries       int
		least, most time.Duration
	}{
		"a reset":                     {vcs.NetworkError{}, 4, 7 * time.Second, 11 * time.Second},
		"a rate limit":                {vcs.NetworkError{IsRateLimit: true}, 4, 70 * time.Second, 105 * time.Second},
		"one that says how long":      {vcs.NetworkError{IsRateLimit: true, RetryAfter: 2 * time.Second}, 4, 6 * time.Second, 13 * time.Second},
		"one that would take an hour": {vcs.NetworkError{IsRateLimit: true, RetryAfter: time.Hour}, 1, 0, 0},
	} {
		// The clock in there is not the real one.
		synctest.Test(t, func(t *testing.T) {
			rules, _ := ReadRules(func(string) string { return "" })
			start, tries := time.Now(), 0
			c.failure.Failure = vcs.Transient
			err := rules.Run(t.Context(), Transfer{Attempt: func(bool) error { tries++; return &c.failure }})
			if waited := time.Since(start); err == nil || tries != c.tries || waited < c.least || waited > c.most {
				t.Errorf("%s: %d tries in %s, want %d in %s to %s", name, tries, waited, c.tries, c.least, c.most)
			}
		})
	}
}

func TestAHugeDelayIsCutToTheLongest(t *testing.T) {
	if delay := (Rules{delay: math.MaxInt64}).backOff(1, &vcs.NetworkError{}); delay < longestDelay || delay > 2*longestDelay {
		t.Errorf("it waits for %s", delay)
	}
}
