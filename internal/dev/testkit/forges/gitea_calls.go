package forges

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"time"
)

const (
	giteaAdmin = "site-admin"
	// GiteaPassword is that of every user, for what a test does without a token.
	GiteaPassword = "not-a-secret"
	giteaPatience = time.Minute
)

// A giteaCall is a request to the API, in the name of a user if it has one.
type giteaCall struct{ user, method, path string }

type giteaRefusal struct {
	request, message string
	status           int
}

func (r *giteaRefusal) Error() string {
	return fmt.Sprintf("Gitea answered %s with %d: %s", r.request, r.status, r.message)
}

// send makes a request that has no body, and ignores the answer's.
func (g *giteaServer) send(call giteaCall) error { return giteaSend(g, call, struct{}{}) }

func giteaSend[Body any](g *giteaServer, call giteaCall, body Body) error {
	_, err := giteaAsk[json.RawMessage](g, call, body)
	return err
}

func giteaGet[Answer any](g *giteaServer, path string) (Answer, error) {
	return giteaAsk[Answer](g, giteaCall{giteaAdmin, http.MethodGet, path}, struct{}{})
}

func giteaAsk[Answer, Body any](g *giteaServer, call giteaCall, body Body) (answer Answer, _ error) {
	text, err := json.Marshal(body)
	if err != nil {
		return answer, err
	}
	request, err := http.NewRequest(call.method, g.url+"/api/v1"+call.path, bytes.NewReader(text))
	if err != nil {
		return answer, err
	}
	request.Header.Set("Content-Type", "application/json")
	if call.user != "" {
		request.SetBasicAuth(call.user, GiteaPassword)
	}
	if text, err = g.exchange(request); err != nil || len(text) == 0 {
		return answer, err
	}
	err = json.Unmarshal(text, &answer)
	return answer, err
}

func (g *giteaServer) exchange(request *http.Request) ([]byte, error) {
	answer, err := g.client.Do(request)
	if err != nil {
		return nil, err
	}
	defer answer.Body.Close()
	text, err := io.ReadAll(answer.Body)
	if answer.StatusCode >= http.StatusMultipleChoices {
		return nil, &giteaRefusal{request: request.Method + " " + request.URL.Path, status: answer.StatusCode, message: string(text)}
	}
	return text, err
}

// settle waits for the work that follows a push, which would also dismiss an approval that was given meanwhile. The
// API does not show that work, so this looks where `gitea manager processes --stacktraces` does.
func (g *giteaServer) settle() error {
	request, err := http.NewRequest(http.MethodGet, g.url+"/api/internal/manager/processes?stacktraces=true&json=true", nil)
	if err != nil {
		return err
	}
	request.Header.Set("X-Gitea-Internal-Auth", "Bearer "+giteaInternalToken)
	return giteaAwait("the work that follows a push", func() (bool, error) {
		stacks, err := g.exchange(request)
		return !bytes.Contains(stacks, []byte("AddTestPullRequestTask")), err
	})
}

func giteaAwait(what string, isDone func() (bool, error)) error {
	for deadline := time.Now().Add(giteaPatience); time.Now().Before(deadline); time.Sleep(25 * time.Millisecond) {
		if done, err := isDone(); done || err != nil {
			return err
		}
	}
	return fmt.Errorf("waited in vain for Gitea: %s", what)
}
