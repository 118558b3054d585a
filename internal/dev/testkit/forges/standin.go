package forges

import (
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os/exec"
	"strings"
	"sync"
	"time"

	"github.com/scmproj/git-scmproj/internal/forge"
)

// A StandIn is a Server that plays GitHub or GitLab. It has a few more methods.
type StandIn struct {
	kind              forge.Kind
	url, dir, gitPath string
	env               []string
	routes            *http.ServeMux
	server            *http.Server

	// mutex guards the rest, and all changes to the repositories.
	mutex        sync.Mutex
	users        map[string]string // by token
	limits       map[string]standInLimit
	repositories []*hostedRepository
	clock        time.Time
}

type standInLimit struct {
	requests int
	wait     time.Duration
}

// Quirks are settings that not every forge has.
type Quirks struct {
	// UsesRulesets has GitHub keep the Rules in a ruleset, and not in a branch's protection.
	UsesRulesets bool
	// HasQueue is GitHub's merge queue, or GitLab's merge train.
	HasQueue bool
	// HasOpenThreads gives each pull request a thread that must be resolved first.
	HasOpenThreads bool
	// SquashesByDefault has GitLab mark each new merge request for squashing.
	SquashesByDefault bool
}

// StartStandIn starts one for forge.GitHub or forge.GitLab. It keeps its files in dir, and runs git with env.
func StartStandIn(kind forge.Kind, dir string, env []string) (*StandIn, error) {
	s := &StandIn{
		kind: kind, dir: dir, env: env, routes: http.NewServeMux(), users: map[string]string{}, limits: map[string]standInLimit{},
		clock: time.Date(2025, time.January, 1, 0, 0, 0, 0, time.UTC),
	}
	var err error
	if s.gitPath, err = exec.LookPath("git"); err != nil {
		return nil, err
	}
	if err := s.writeHook(); err != nil {
		return nil, err
	}
	socket, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	if kind == forge.GitLab {
		gitLab{s}.addRoutes()
	} else {
		gitHub{s}.addRoutes()
	}
	s.routes.HandleFunc("/", s.serveGit)
	s.url, s.server = "http://"+socket.Addr().String(), &http.Server{Handler: s.routes, ReadHeaderTimeout: time.Minute}
	go func() { _ = s.server.Serve(socket) }()
	return s, nil
}

func (s *StandIn) Kind() forge.Kind { return s.kind }

func (s *StandIn) URL() string { return s.url }

func (s *StandIn) Close() {
	s.server.Close()
	// A push or a merge may still be writing in the directory.
	defer s.lock()()
}

func (s *StandIn) lock() (unlock func()) {
	s.mutex.Lock()
	return s.mutex.Unlock
}

func (s *StandIn) AddUser(name string) (string, error) {
	defer s.lock()()
	token := "token-" + rand.Text()
	s.users[token] = name
	return token, nil
}

// LimitRate refuses a user's next API requests for their rate, and tells them to wait. A stranger's name is "".
func (s *StandIn) LimitRate(user string, requests int, wait time.Duration) {
	defer s.lock()()
	s.limits[user] = standInLimit{requests, wait}
}

func (s *StandIn) Host(repository, bareDir string) error {
	defer s.lock()()
	_, err := s.host(repository, bareDir)
	return err
}

func (s *StandIn) Fork(repository, user string) error {
	return s.ForkAs(repository, user+repository[max(strings.LastIndex(repository, "/"), 0):])
}

// ForkAs makes a fork of any name, also one that has the same owner.
func (s *StandIn) ForkAs(repository, name string) error {
	return s.withRepository(repository, func(parent *hostedRepository) error {
		fork, err := s.host(name, parent.dir)
		if err == nil {
			fork.origin, fork.rules.IsPrivate = parent.origin, parent.rules.IsPrivate
		}
		return err
	})
}

func (s *StandIn) Admit(repository, user string) error {
	return s.withRepository(repository, func(r *hostedRepository) error { r.members[user] = true; return nil })
}

func (s *StandIn) Configure(repository string, rules Rules) error {
	rules.IsProtected = rules.protects()
	return s.withRepository(repository, func(r *hostedRepository) error { r.rules = rules; return nil })
}

// SetQuirks replaces the repository's quirks.
func (s *StandIn) SetQuirks(repository string, quirks Quirks) error {
	return s.withRepository(repository, func(r *hostedRepository) error { r.quirks = quirks; return nil })
}

func (s *StandIn) Review(repository string, number int, user string, approves bool) error {
	return s.withOpenPull(repository, number, func(p *hostedPull) error {
		if user == p.author && s.kind == forge.GitHub {
			return errors.New("nobody reviews their own pull request")
		}
		p.reviews = append(p.reviews, hostedReview{user: user, approves: approves})
		return nil
	})
}

// Report makes a commit status on GitHub if the check's name has a slash, and otherwise a check run.
func (s *StandIn) Report(repository, commit, check string, state forge.CheckState) error {
	return s.withRepository(repository, func(r *hostedRepository) error {
		if r.checks[commit] == nil {
			r.checks[commit] = map[string]forge.CheckState{}
		}
		r.checks[commit][check] = state
		return nil
	})
}

func (s *StandIn) Rewrite(repository string, number int, body string) error {
	return s.withPull(repository, number, func(p *hostedPull) error { p.Body = body; return nil })
}

// MergeByHand passes over the rules.
func (s *StandIn) MergeByHand(repository string, number int, style forge.Style) error {
	return s.withOpenPull(repository, number, func(p *hostedPull) error { return s.merge(p, style) })
}

func (s *StandIn) CloseByHand(repository string, number int) error {
	return s.withOpenPull(repository, number, func(p *hostedPull) error { s.end(p, forge.Closed); return nil })
}

func (s *StandIn) PullRequests(repository string) (all []forge.PullRequest, _ error) {
	err := s.withRepository(repository, func(r *hostedRepository) error {
		for _, p := range r.pulls {
			all = append(all, p.PullRequest)
		}
		return nil
	})
	return all, err
}

func (s *StandIn) withRepository(name string, do func(*hostedRepository) error) error {
	defer s.lock()()
	if r := s.repository(name); r != nil {
		return do(r)
	}
	return fmt.Errorf("there is no repository %s", name)
}

func (s *StandIn) withPull(repository string, number int, do func(*hostedPull) error) error {
	return s.withRepository(repository, func(r *hostedRepository) error {
		if p := r.pull(number); p != nil {
			return do(p)
		}
		return fmt.Errorf("%s has no pull request %d", repository, number)
	})
}

func (s *StandIn) withOpenPull(repository string, number int, do func(*hostedPull) error) error {
	return s.withPull(repository, number, func(p *hostedPull) error {
		if p.State != forge.Open {
			return fmt.Errorf("pull request %d of %s is %s", number, repository, p.State)
		}
		return do(p)
	})
}
