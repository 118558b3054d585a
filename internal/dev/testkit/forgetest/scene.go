package forgetest

import (
	"context"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/forges"
	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
	"github.com/scmproj/git-scmproj/internal/forge/github"
	"github.com/scmproj/git-scmproj/internal/forge/gitlab"
	"github.com/scmproj/git-scmproj/internal/vcs/retry"
	"github.com/scmproj/git-scmproj/snapshot"
)

// The repository of a Scene, and its users. Owner owns it, Writer and Reviewer are admitted, and Stranger has no token.
const (
	Repository = "shop/engine"
	Owner      = "shop"
	Writer     = "writer"
	Reviewer   = "reviewer"
	Outsider   = "outsider"
	Stranger   = ""
)

// A Scene is a stand-in with one repository, and a working tree to push from.
type Scene struct {
	*testkit.Sandbox
	T      *testing.T
	Server *forges.StandIn
	// Work is the working tree. Its main stays at the first commit.
	Work string

	tokens map[string]string
	canned cannedAnswers
}

// New makes the test a parallel one.
func New(t *testing.T, kind forge.Kind) *Scene {
	t.Parallel()
	s := &Scene{Sandbox: testkit.New(t), T: t, tokens: map[string]string{}}
	server, err := forges.StartStandIn(kind, s.Path("forge"), s.Env())
	s.Check(err)
	t.Cleanup(server.Close)
	s.Config("protocol.http.allow", "always")
	s.Server, s.Work = server, s.Path("work")
	for _, user := range []string{Owner, Writer, Reviewer, Outsider} {
		s.tokens[user], err = server.AddUser(user)
		s.Check(err)
	}
	s.Git(s.Dir, "init", "--quiet", "--initial-branch=main", s.Work)
	s.Commit(s.Work, "Begin", testkit.Files{"shared": "first\n"})
	s.Check(server.Host(Repository, s.Work))
	s.Check(server.Admit(Repository, Writer))
	s.Check(server.Admit(Repository, Reviewer))
	return s
}

// As returns a user's client for Repository.
func (s *Scene) As(user string) forge.Forge { return s.Client(user, Repository) }

// Client returns a user's client, which retries without delay.
func (s *Scene) Client(user, repository string) forge.Forge {
	rules, err := retry.ReadRules(func(key string) string { return map[string]string{"scmproj.retryDelay": "0"}[key] })
	s.Check(err)
	server := api.Server{Transport: &s.canned, Rules: rules, LoginAdvice: "give a token", Login: func(context.Context, bool) (api.Login, error) {
		return api.Login{Token: s.tokens[user]}, nil
	}}
	address := forge.Address{Kind: s.Server.Kind(), Site: s.Server.URL(), Repository: repository}
	if address.Kind == forge.GitLab {
		return gitlab.New(address, server)
	}
	return github.New(address, server)
}

// Remote returns the URL at which a user reaches a repository with git.
func (s *Scene) Remote(user, repository string) string {
	url := s.Server.URL() + "/" + repository + ".git"
	if user == Stranger {
		return url
	}
	return strings.Replace(url, "://", "://"+user+":"+s.tokens[user]+"@", 1)
}

// Push adds a commit to a branch, which starts at main, as its repository's owner. The commit writes one file.
func (s *Scene) Push(to forge.Branch, file, text string) snapshot.Revision {
	local := "for/" + to.Repository + "/" + to.Name
	if s.Run(s.Work, "git", "switch", "--quiet", "--no-guess", local).Code != 0 {
		s.Git(s.Work, "switch", "--quiet", "--create", local, "main")
	}
	commit := s.Commit(s.Work, "Write "+file, testkit.Files{file: text})
	s.Git(s.Work, "push", "--quiet", s.Remote(to.Owner(), to.Repository), "HEAD:refs/heads/"+to.Name)
	return snapshot.Revision(commit)
}

// Own names a branch of Repository.
func Own(branch string) forge.Branch { return forge.Branch{Repository: Repository, Name: branch} }

// Propose has a user open a pull request for main from a branch that is there.
func (s *Scene) Propose(user string, head forge.Branch) *forge.PullRequest {
	s.T.Helper()
	pr, err := s.As(user).Create(s.T.Context(), forge.Proposal{Head: head, Base: "main", Title: "Go faster"})
	s.Check(err)
	return pr
}

// Open pushes the branch topic, and has Writer propose it.
func (s *Scene) Open() *forge.PullRequest {
	s.T.Helper()
	s.Push(Own("topic"), "topic", "new\n")
	return s.Propose(Writer, Own("topic"))
}

// Configure replaces the rules of Repository.
func (s *Scene) Configure(rules forges.Rules) { s.Check(s.Server.Configure(Repository, rules)) }

// Get reads a pull request again. After that the stand-in has made up its mind about it.
func (s *Scene) Get(pr *forge.PullRequest) *forge.PullRequest {
	s.T.Helper()
	got, err := s.As(Writer).Get(s.T.Context(), pr.Number)
	s.Check(err)
	return got
}

// Inspect returns how a pull request stands for a user, once the stand-in has made up its mind.
func (s *Scene) Inspect(user string, pr *forge.PullRequest) forge.Standing {
	s.T.Helper()
	standing, err := s.As(user).Inspect(s.T.Context(), s.Get(pr))
	s.Check(err)
	return standing
}

// Answer has the clients get this answer, and not the stand-in's, to each request whose path ends so.
// It is for what the stand-in does not model.
func (s *Scene) Answer(pathEnd string, status int, body string) {
	s.canned = append(s.canned, cannedAnswer{pathEnd, status, body})
}

// Summary returns each check as "NAME STATE", with a "!" after a required one.
func Summary(checks []forge.Check) string {
	var parts []string
	for _, check := range checks {
		part := check.Name + " " + string(check.State)
		if check.IsRequired {
			part += "!"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ", ")
}
