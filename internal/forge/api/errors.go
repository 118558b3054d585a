package api

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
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

// IsHidden reports whether the server has refused to show something to this user or token. To hide it, some say 404.
func IsHidden(err error) bool { return HasStatus(err, http.StatusForbidden, http.StatusNotFound) }

// Says is HasStatus for a refusal that only its words tell from others of the same status. Case is ignored.
func Says(err error, status int, words string) bool {
	refused, ok := errors.AsType[*Error](err)
	return ok && refused.Status == status && strings.Contains(strings.ToLower(refused.Message), strings.ToLower(words))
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
