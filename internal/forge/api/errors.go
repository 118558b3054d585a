package api

import (
	"cmp"
	"context"
	"crypto/tls"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// An Error is a server's refusal.
type Error struct {
	Status int
	// Message is the server's, on one line and without the token.
	Message string

	host, advice string
}

func (e *Error) Error() string { return fmt.Sprintf("%s answered %d: %s", e.host, e.Status, e.Message) }

// Advice implements refusal.Adviser.
func (e *Error) Advice() string { return e.advice }

// HasStatus reports whether err is an *Error with one of these.
func HasStatus(err error, statuses ...int) bool {
	refused, ok := errors.AsType[*Error](err)
	return ok && slices.Contains(statuses, refused.Status)
}

func (c *Client) failure(status int, got response, login Login) error {
	message := cmp.Or(withoutToken(messageIn(got.body), login), http.StatusText(status))
	wait, isLimit := rateLimit(status, got.header, message, time.Now())
	if isLimit || status >= http.StatusInternalServerError && status != http.StatusNotImplemented {
		return &vcs.NetworkError{URL: repourl.Server(c.Root), Failure: vcs.Transient, Reason: fmt.Sprintf("%d: %s", status, message), IsRateLimit: isLimit, RetryAfter: wait}
	}
	refused := &Error{Status: status, Message: message, host: repourl.Server(c.Root)}
	switch {
	case status < http.StatusBadRequest:
		refused.Message = "it has moved to " + withoutToken(got.header.Get("Location"), login)
		refused.advice = "correct the repository's URL, or the git setting scmproj.<url>.forge"
	case status != http.StatusUnauthorized && status != http.StatusForbidden && status != http.StatusNotFound:
	case login.Token == "":
		refused.Message, refused.advice = message+", and there is no token for it", c.LoginAdvice
	case status == http.StatusUnauthorized:
		refused.advice = "its token is wrong or has expired; " + c.LoginAdvice
	default:
		refused.advice = "check the repository's URL, and what your token may do there"
	}
	return refused
}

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

// unanswered is the failure of a request that got no whole answer.
func (c *Client) unanswered(ctx context.Context, err error, login Login) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if inner, ok := errors.AsType[*url.Error](err); ok {
		err = inner.Err
	}
	reason := withoutToken(err.Error(), login)
	if _, isUntrusted := errors.AsType[*tls.CertificateVerificationError](err); isUntrusted {
		return refusal.New("cannot reach "+repourl.Server(c.Root)+": "+reason, "name the file with its authority in the git setting http.sslCAInfo")
	}
	return &vcs.NetworkError{URL: repourl.Server(c.Root), Failure: vcs.Transient, Reason: reason}
}

func explainTransient(err error) error {
	advice := "run the command again"
	if failed, ok := errors.AsType[*vcs.NetworkError](err); ok && failed.RetryAfter > 0 {
		advice = "its rate limit ends in " + failed.RetryAfter.Round(time.Second).String() + "; then run the command again"
	}
	return vcs.Advice{vcs.Transient: advice}.Explain(err)
}

// messageIn collects the texts in the fields where the forges explain a refusal. Each may be a list or an object too.
func messageIn(body []byte) string {
	var fields map[string]json.RawMessage
	// A proxy's page of HTML has none.
	_ = json.Unmarshal(body, &fields)
	return strings.Join(slices.Concat(textsIn(fields["message"]), textsIn(fields["errors"]), textsIn(fields["error_description"]), textsIn(fields["error"])), ": ")
}

func textsIn(value json.RawMessage) (texts []string) {
	var text string
	var list []json.RawMessage
	var fields map[string]json.RawMessage
	switch {
	case json.Unmarshal(value, &text) == nil && text != "":
		return []string{text}
	case json.Unmarshal(value, &list) == nil:
	case json.Unmarshal(value, &fields) == nil && fields["message"] != nil:
		list = append(list, fields["message"])
	default:
		for _, name := range slices.Sorted(maps.Keys(fields)) {
			list = append(list, fields[name])
		}
	}
	for _, item := range list {
		texts = append(texts, textsIn(item)...)
	}
	return texts
}

// withoutToken fits a server's words for a message. Some repeat the token that they refuse.
func withoutToken(text string, login Login) string {
	const longest = 500
	if login.Token != "" {
		basic := base64.StdEncoding.EncodeToString([]byte(login.User + ":" + login.Token))
		text = strings.NewReplacer(basic, "***", login.Token, "***").Replace(text)
	}
	text = strings.Join(strings.Fields(text), " ")
	if len(text) > longest {
		return strings.ToValidUTF8(text[:longest], "") + "..."
	}
	return text
}
