package api

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"maps"
	"net/http"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs/retry"
)

// largestAnswer bounds what a server can make us hold.
const largestAnswer = 32 << 20

// A Login is a token and, if git's credential helper gave it, the user's name. The zero Login is none.
type Login struct{ User, Token string }

// A Server is how a forge is reached.
type Server struct {
	Transport http.RoundTripper
	Rules     retry.Rules
	// Login is called for each request. With mayAsk, the server has refused one that had no token.
	Login func(ctx context.Context, mayAsk bool) (Login, error)
	// LoginAdvice says how to give a token.
	LoginAdvice string
}

// A Client makes the requests below one URL.
type Client struct {
	Server
	// Root has no final slash. The path of a request starts with one, and is escaped already.
	Root string
	// Header is added to each request.
	Header http.Header
	// TakesPasswords sends a login that has a user's name as HTTP's Basic, and not as a bearer's token.
	TakesPasswords bool
	// StatusIn, if set, returns the status that the body of a success stands for. GraphQL fails with status 200.
	StatusIn func(body []byte) int
}

// HasToken reports whether requests carry a token by now. It asks the user for none.
func (c *Client) HasToken(ctx context.Context) (bool, error) {
	login, err := c.Login(ctx, false)
	return login.Token != "", err
}

// Nothing stands for a body that is not sent, or an answer that is not read.
type Nothing struct{}

// Get reads one document.
func Get[Answer any](ctx context.Context, c *Client, path string) (Answer, error) {
	return Send[Answer](ctx, c, http.MethodGet, path, Nothing{})
}

// GetPart reads a document that belongs to the one at the path whole, and returns ifMissing if there is none. The
// server's answer is the same if the whole is missing or hidden, so then that is asked for too.
func GetPart[Answer any](ctx context.Context, c *Client, whole, path string, ifMissing error) (Answer, error) {
	answer, err := Get[Answer](ctx, c, path)
	if HasStatus(err, http.StatusNotFound) {
		if _, err = Get[struct{}](ctx, c, whole); err == nil {
			err = ifMissing
		}
	}
	return answer, err
}

// Send makes one request. It is repeated after a transient failure, so the server must refuse or ignore a second one.
func Send[Answer, Body any](ctx context.Context, c *Client, method, path string, body Body) (answer Answer, err error) {
	r := request{method: method, url: c.Root + path}
	if _, isNone := any(body).(Nothing); !isNone {
		if r.body, err = json.Marshal(body); err != nil {
			return answer, err
		}
	}
	answer, _, err = exchange[Answer](ctx, c, r)
	return answer, err
}

type request struct {
	method, url string
	body        []byte
}

type response struct {
	header http.Header
	body   []byte
}

func exchange[Answer any](ctx context.Context, c *Client, r request) (answer Answer, header http.Header, err error) {
	got, err := c.send(ctx, r)
	if _, isUnread := any(answer).(Nothing); isUnread || err != nil {
		return answer, got.header, err
	}
	if json.Unmarshal(got.body, &answer) != nil {
		return answer, nil, refusal.New("the answer to "+r.url+" is not what that kind of forge gives", "check the git setting scmproj.<url>.forge")
	}
	return answer, got.header, nil
}

func (c *Client) send(ctx context.Context, r request) (got response, err error) {
	login, err := c.Login(ctx, false)
	if err != nil {
		return got, err
	}
	attempt := retry.Transfer{Attempt: func(bool) (err error) {
		got, err = c.attempt(ctx, r, login)
		return err
	}}
	err = c.Rules.Run(ctx, attempt)
	// To a stranger, a private repository is one that is not there.
	if login.Token == "" && HasStatus(err, http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound) {
		var asking error
		if login, asking = c.Login(ctx, true); asking != nil {
			return got, asking
		} else if login.Token != "" {
			err = c.Rules.Run(ctx, attempt)
		}
	}
	return got, explainTransient(err)
}

func (c *Client) attempt(ctx context.Context, r request, login Login) (got response, err error) {
	sent, err := http.NewRequestWithContext(ctx, r.method, r.url, bytes.NewReader(r.body))
	if err != nil {
		return got, err
	}
	sent.Header.Set("Accept", "application/json")
	sent.Header.Set("User-Agent", "git-scmproj")
	if maps.Copy(sent.Header, c.Header); r.body != nil {
		sent.Header.Set("Content-Type", "application/json")
	}
	if login.User != "" && c.TakesPasswords {
		sent.SetBasicAuth(login.User, login.Token)
	} else if login.Token != "" {
		sent.Header.Set("Authorization", "Bearer "+login.Token)
	}
	client := http.Client{Transport: c.Transport, Timeout: c.Rules.Timeout, CheckRedirect: checkRedirect}
	answer, err := client.Do(sent)
	if err != nil {
		return got, c.unanswered(ctx, err, login)
	}
	defer answer.Body.Close()
	got.header = answer.Header
	if got.body, err = io.ReadAll(io.LimitReader(answer.Body, largestAnswer)); err != nil {
		return got, c.unanswered(ctx, err, login)
	}
	status := answer.StatusCode
	if status == http.StatusOK && c.StatusIn != nil {
		status = c.StatusIn(got.body)
	}
	if status >= http.StatusMultipleChoices {
		return got, c.failure(status, got, login)
	}
	return got, nil
}

// checkRedirect follows a repository that was renamed. It stays on the server, and never lets a change turn into a GET.
func checkRedirect(next *http.Request, before []*http.Request) error {
	const most = 5
	if first := before[0]; next.URL.Scheme != first.URL.Scheme || next.URL.Host != first.URL.Host || next.Method != first.Method || len(before) > most {
		return http.ErrUseLastResponse
	}
	return nil
}
