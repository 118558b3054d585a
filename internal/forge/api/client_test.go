package api

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs/retry"
)

const token = "very-secret"

// serve returns a client that has the token and retries without delay, and the count of its requests.
func serve(t *testing.T, handle http.HandlerFunc) (*Client, *atomic.Int32) {
	requests := new(atomic.Int32)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		handle(w, r)
	}))
	t.Cleanup(server.Close)
	rules, err := retry.ReadRules(func(key string) string { return map[string]string{"scmproj.retryDelay": "0"}[key] })
	if err != nil {
		t.Fatal(err)
	}
	login := func(context.Context, bool) (Login, error) { return Login{User: "user", Token: token}, nil }
	return &Client{Root: server.URL, Server: Server{Transport: server.Client().Transport, Rules: rules, Login: login, LoginAdvice: "give a token"}}, requests
}

func TestARedirectIsFollowedOnlyOnTheServerAndWithItsMethod(t *testing.T) {
	other, strayed := serve(t, func(http.ResponseWriter, *http.Request) {})
	c, _ := serve(t, func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/away":
			http.Redirect(w, r, other.Root, http.StatusTemporaryRedirect)
		case "/circle":
			http.Redirect(w, r, "/circle", http.StatusTemporaryRedirect)
		case "/moved":
			http.Redirect(w, r, "/new", http.StatusMovedPermanently)
		case "/kept":
			http.Redirect(w, r, "/new", http.StatusTemporaryRedirect)
		default:
			body, _ := io.ReadAll(r.Body)
			fmt.Fprintf(w, `"%s %s %s"`, r.Method, r.Header.Get("Authorization"), body)
		}
	})
	if got, err := Send[string](t.Context(), c, http.MethodPut, "/kept", 7); got != "PUT Bearer "+token+" 7" {
		t.Errorf("on the server: %q, %v", got, err)
	}
	for _, path := range []string{"/away", "/circle", "/moved"} {
		if _, err := Send[string](t.Context(), c, http.MethodPut, path, 7); err == nil || !strings.Contains(err.Error(), "it has moved to") {
			t.Errorf("%s: %v", path, err)
		}
	}
	if strayed.Load() > 0 {
		t.Error("the other server got a request")
	}
}

func TestALinkToAnotherServerGivesOnlyItsQuery(t *testing.T) {
	other, strayed := serve(t, func(http.ResponseWriter, *http.Request) {})
	c, requests := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.RequestURI() == "/list?page=2" {
			fmt.Fprint(w, "[3]")
			return
		}
		w.Header().Set("Link", fmt.Sprintf(`<%s/x?page=9>; rel="last", <%[1]s/x?page=2>; rel="next"`, other.Root))
		fmt.Fprint(w, "[1, 2]")
	})
	if got, err := All[int](t.Context(), c, "/list?page=1"); !slices.Equal(got, []int{1, 2, 3}) || requests.Load() != 2 || strayed.Load() > 0 {
		t.Errorf("got %v, %v in %d requests, and the other server got %d", got, err, requests.Load(), strayed.Load())
	}
	if _, err := All[int](t.Context(), c, "/circle"); err == nil || !strings.Contains(err.Error(), "pages") {
		t.Errorf("a list without an end: %v", err)
	}
}

func TestNoErrorShowsTheToken(t *testing.T) {
	basic := base64.StdEncoding.EncodeToString([]byte("user:" + token))
	for _, status := range []int{http.StatusFound, http.StatusUnauthorized, http.StatusTooManyRequests, http.StatusBadGateway} {
		for _, takesPasswords := range []bool{false, true} {
			c, _ := serve(t, func(w http.ResponseWriter, r *http.Request) {
				w.Header().Set("Location", "/?as="+strings.Fields(r.Header.Get("Authorization"))[1])
				w.WriteHeader(status)
				fmt.Fprintf(w, `{"message": "not for %s"}`, r.Header.Get("Authorization"))
			})
			c.TakesPasswords = takesPasswords
			_, err := Get[Nothing](t.Context(), c, "/")
			if text := refusal.From(err).Error(); !strings.Contains(text, "***") || strings.Contains(text, token) || strings.Contains(text, basic) {
				t.Errorf("%d: %s", status, text)
			}
		}
	}
}

func TestOnlyTransientFailuresAreRetried(t *testing.T) {
	for status, want := range map[int]int32{500: 4, 502: 4, 503: 4, 429: 4, 501: 1, 403: 1, 404: 1, 422: 1} {
		c, requests := serve(t, func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(status) })
		if _, err := Get[Nothing](t.Context(), c, "/"); err == nil || requests.Load() != want || HasStatus(err, status) != (want == 1) {
			t.Errorf("%d: %v after %d requests, want %d", status, err, requests.Load(), want)
		}
	}
}

func TestARetrySendsTheBodyAgain(t *testing.T) {
	var hasFailed atomic.Bool
	c, _ := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if !hasFailed.Swap(true) {
			panic(http.ErrAbortHandler)
		}
		_, _ = io.Copy(w, r.Body)
	})
	if got, err := Send[string](t.Context(), c, http.MethodPost, "/", "text"); got != "text" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestARateLimitSaysHowLongItLasts(t *testing.T) {
	now := time.Date(2020, time.January, 1, 0, 0, 0, 0, time.UTC)
	later := now.Add(time.Hour)
	for name, header := range map[string]map[string]string{
		"seconds":        {"Retry-After": "3600"},
		"a date":         {"Retry-After": later.Format(http.TimeFormat)},
		"GitHub's reset": {"X-RateLimit-Remaining": "0", "X-RateLimit-Reset": fmt.Sprint(later.Unix())},
		"GitLab's reset": {"RateLimit-Remaining": "0", "RateLimit-Reset": fmt.Sprint(later.Unix())},
	} {
		c, requests := serve(t, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Date", now.Format(http.TimeFormat))
			for key, value := range header {
				w.Header().Set(key, value)
			}
			w.WriteHeader(http.StatusForbidden)
		})
		_, err := Get[Nothing](t.Context(), c, "/")
		if err == nil || !strings.Contains(refusal.From(err).Error(), "ends in 1h0m0s") || requests.Load() != 1 {
			t.Errorf("%s: %v after %d requests", name, err, requests.Load())
		}
	}
	unspent := http.Header{"X-Ratelimit-Remaining": {"12"}, "X-Ratelimit-Reset": {fmt.Sprint(later.Unix())}}
	if _, isLimit := rateLimit(http.StatusForbidden, unspent, "no", now); isLimit {
		t.Error("a plain refusal counts as a limit")
	}
	if wait, _ := rateLimit(http.StatusForbidden, unspent, "You have exceeded a secondary rate limit", now); wait != time.Minute {
		t.Errorf("a secondary limit lasts %s", wait)
	}
}

func TestAFailureInTheBodyIsRetriedLikeItsStatus(t *testing.T) {
	c, requests := serve(t, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, `{"errors": [{"message": "slow down"}]}`) })
	c.StatusIn = func([]byte) int { return http.StatusTooManyRequests }
	_, err := Get[Nothing](t.Context(), c, "/")
	if err == nil || !strings.Contains(err.Error(), "429: slow down") || requests.Load() != 4 {
		t.Errorf("%v after %d requests", err, requests.Load())
	}
}

func TestTheUserIsAskedOnlyWhenAStrangerIsRefused(t *testing.T) {
	for _, c := range []struct {
		status         int
		has, gives     string
		asks, succeeds bool
	}{
		{http.StatusOK, "", token, false, true},
		{http.StatusUnauthorized, "", token, true, true},
		{http.StatusForbidden, "", token, true, true},
		{http.StatusNotFound, "", token, true, true},
		{http.StatusNotFound, "", "", true, false},
		{http.StatusUnauthorized, "expired", token, false, false},
	} {
		client, _ := serve(t, func(w http.ResponseWriter, r *http.Request) {
			if r.Header.Get("Authorization") != "Bearer "+token {
				w.WriteHeader(c.status)
			}
		})
		asked := false
		client.Login = func(_ context.Context, mayAsk bool) (Login, error) {
			if asked = asked || mayAsk; mayAsk {
				return Login{Token: c.gives}, nil
			}
			return Login{Token: c.has}, nil
		}
		_, err := Get[Nothing](t.Context(), client, "/")
		if asked != c.asks || (err == nil) != c.succeeds || err != nil && !strings.Contains(refusal.From(err).Next, "give a token") {
			t.Errorf("%+v: asked %t, %v", c, asked, err)
		}
	}
}

func TestEachFormOfMessageIsRead(t *testing.T) {
	for body, want := range map[string]string{
		`{"message": "Validation Failed", "errors": [{"code": "custom", "message": "twice"}]}`: "Validation Failed: twice",
		`{"message": {"title": ["is empty"]}}`:                                                 "is empty",
		`{"error": "scope", "error_description": "needs\napi"}`:                                "needs api: scope",
		`<html>`: "Bad Request",
	} {
		c, _ := serve(t, func(w http.ResponseWriter, _ *http.Request) { http.Error(w, body, http.StatusBadRequest) })
		_, err := Get[Nothing](t.Context(), c, "/")
		if refused, ok := errors.AsType[*Error](err); !ok || refused.Message != want {
			t.Errorf("%s: %v", body, err)
		}
	}
}

func TestAnotherKindOfServerGetsAdvice(t *testing.T) {
	c, _ := serve(t, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<html>") })
	if _, err := Get[[]int](t.Context(), c, "/"); err == nil || !strings.Contains(err.Error(), "scmproj.<url>.forge") {
		t.Errorf("a page of HTML: %v", err)
	}
	untrusted := httptest.NewUnstartedServer(http.NotFoundHandler())
	untrusted.Config.ErrorLog = log.New(io.Discard, "", 0)
	untrusted.StartTLS()
	defer untrusted.Close()
	c.Root = untrusted.URL
	if _, err := Get[Nothing](t.Context(), c, "/"); err == nil || !strings.Contains(err.Error(), "http.sslCAInfo") {
		t.Errorf("an unknown authority: %v", err)
	}
}

func FuzzAnswer(f *testing.F) {
	f.Add(`<https://other.example/x?page=2>; rel="next", <x?page=9>; rel="last"`, "3600", `{"message": "not for `+token+`"}`)
	f.Add(`<?>;rel="next"<`, "Wed, 01 Jan 2020 00:00:00 GMT", `{"errors": [{"message": {"title": ["a\nb", 1, null]}}], "error": {}}`)
	f.Add("", "-1", `{"message": [[["deep"]]]}`)
	f.Fuzz(func(t *testing.T, link, wait, body string) {
		const list = "https://forge.example/list?"
		header := http.Header{"Link": {link}, "Retry-After": {wait}, "Ratelimit-Reset": {wait}, "Ratelimit-Remaining": {"0"}}
		if next := nextPage(list+"page=1", header); next != "" && !strings.HasPrefix(next, list) {
			t.Errorf("the next page is %s", next)
		}
		if lasts, _ := rateLimit(http.StatusTooManyRequests, header, "", time.Now()); lasts < 0 {
			t.Errorf("the limit lasts %s", lasts)
		}
		if message := withoutToken(messageIn([]byte(body)), Login{Token: token}); len(message) > 600 || strings.Contains(message, token) || strings.Contains(message, "\n") {
			t.Errorf("the message is %q", message)
		}
	})
}
