package api

import (
	"net/http"
	"strconv"
	"strings"
	"time"
)

// rateLimit reads the headers of GitHub and GitLab. GitHub's secondary limit may come with none, and then lasts a minute.
func rateLimit(status int, header http.Header, message string, now time.Time) (wait time.Duration, isLimit bool) {
	if status != http.StatusTooManyRequests && status != http.StatusForbidden && status != http.StatusServiceUnavailable {
		return 0, false
	}
	if seconds, err := strconv.ParseUint(header.Get("Retry-After"), 10, 31); err == nil {
		return time.Duration(seconds) * time.Second, true
	}
	// The server's own clock is the one that its times go by.
	if sent, err := http.ParseTime(header.Get("Date")); err == nil {
		now = sent
	}
	if until, err := http.ParseTime(header.Get("Retry-After")); err == nil {
		return max(until.Sub(now), 0), true
	}
	for _, prefix := range []string{"X-RateLimit-", "RateLimit-"} {
		if reset, err := strconv.ParseInt(header.Get(prefix+"Reset"), 10, 64); err == nil && header.Get(prefix+"Remaining") == "0" {
			return max(time.Unix(reset, 0).Sub(now), 0), true
		}
	}
	if strings.Contains(strings.ToLower(message), "secondary rate limit") {
		return time.Minute, true
	}
	return 0, status == http.StatusTooManyRequests
}
