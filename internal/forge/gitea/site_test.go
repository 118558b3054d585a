package gitea_test

import (
	"context"
	"errors"
	"net/http"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/forges"
	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
	"github.com/scmproj/git-scmproj/internal/forge/gitea"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A site is a repository on the server, with a clone in "work". Its users are known by their roles: the owner, a
// member who may merge, and a guest.
type site struct {
	*testkit.Sandbox
	t          *testing.T
	server     forges.Server
	url        string
	repository string
	tokens     map[string]string
}

func newSite(t *testing.T, server forges.Server) *site {
	s := &site{Sandbox: testkit.New(t), t: t, server: server, url: server.URL(), tokens: map[string]string{}}
	for _, role := range []string{"owner", "member", "guest"} {
		token, err := server.AddUser(s.user(role))
		s.Check(err)
		s.tokens[role] = token
	}
	s.repository = s.repositoryOf("owner")
	s.Config("protocol.http.allow", "always")
	s.Git(".", "init", "work")
	s.Commit("work", "Begin", testkit.Files{"README": "one\n"})
	s.Check(server.Host(s.repository, s.Path("work/.git")))
	s.Check(server.Admit(s.repository, s.user("member")))
	return s
}

func (s *site) user(role string) string {
	return s.t.Name()[strings.LastIndex(s.t.Name(), "/")+1:] + "-" + role
}

func (s *site) repositoryOf(role string) string { return s.user(role) + "/Engine" }

// as returns a user's client. Any other role has no token.
func (s *site) as(role string) forge.Forge {
	login := func(context.Context, bool) (api.Login, error) { return api.Login{Token: s.tokens[role]}, nil }
	return gitea.New(forge.Address{Kind: forge.Gitea, Site: s.url, Repository: strings.ToLower(s.repository)}, api.Server{Login: login})
}

// send uses a part of the API that the tool does not, as the owner.
func (s *site) send(method, path, body string) {
	s.t.Helper()
	request, err := http.NewRequest(method, s.url+"/api/v1/repos/"+s.repository+path, strings.NewReader(body))
	s.Check(err)
	request.Header.Set("Content-Type", "application/json")
	request.SetBasicAuth(s.user("owner"), forges.GiteaPassword)
	answer, err := http.DefaultClient.Do(request)
	s.Check(err)
	if answer.Body.Close(); answer.StatusCode >= http.StatusMultipleChoices {
		s.t.Fatalf("%s %s: %s", method, path, answer.Status)
	}
}

// commit adds a file on top of a revision.
func (s *site) commit(onto snapshot.Revision, file, text string) snapshot.Revision {
	s.Git("work", "checkout", "--detach", string(onto))
	return snapshot.Revision(s.Commit("work", "Change "+file, testkit.Files{file: text}))
}

// push is to the user's own repository.
func (s *site) push(role string, args ...string) {
	s.t.Helper()
	remote := strings.Replace(s.url, "://", "://"+s.user(role)+":"+s.tokens[role]+"@", 1) + "/" + s.repositoryOf(role) + ".git"
	s.Git("work", append([]string{"push", remote}, args...)...)
}

// propose opens a pull request for main from a new branch, which changes one file.
func (s *site) propose(role, branch, file string) *forge.PullRequest {
	s.t.Helper()
	s.push(role, string(s.commit("main", file, branch))+":refs/heads/"+branch)
	pr, err := s.as(role).Create(s.t.Context(), forge.Proposal{Head: forge.Branch{Repository: s.repositoryOf(role), Name: branch}, Base: "main", Title: "Work"})
	s.Check(err)
	return pr
}

func (s *site) get(number int) *forge.PullRequest {
	s.t.Helper()
	pr, err := s.as("member").Get(s.t.Context(), number)
	s.Check(err)
	return pr
}

// settled lists the pull requests once the server has taken in the pushes so far.
func (s *site) settled() []forge.PullRequest {
	s.t.Helper()
	all, err := s.server.PullRequests(s.repository)
	s.Check(err)
	return all
}

func (s *site) inspect(role string, pr *forge.PullRequest) forge.Standing {
	s.t.Helper()
	standing, err := s.as(role).Inspect(s.t.Context(), pr)
	s.Check(err)
	return standing
}

// merge asks again for as long as the server is not ready.
func (s *site) merge(pr *forge.PullRequest, style forge.Style) (err error) {
	testkit.Eventually(func() bool {
		err = s.as("member").Merge(s.t.Context(), pr, style)
		return !errors.Is(err, forge.ErrNotYet)
	})
	return err
}
