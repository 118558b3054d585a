package pullrequests

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/forges"
	"github.com/scmproj/git-scmproj/internal/forge"
)

// gitea is shared, as it takes seconds to start.
var gitea struct {
	once   sync.Once
	server forges.Server
	err    error
}

// teams counts the scenes, whose users need names of their own there.
var teams atomic.Int32

func TestMain(m *testing.M) {
	code := m.Run()
	if gitea.server != nil {
		gitea.server.Close()
	}
	os.Exit(code)
}

func startForge(t *testing.T, kind forge.Kind, box *testkit.Sandbox) forges.Server {
	t.Helper()
	if kind == forge.Gitea {
		program := testkit.Need(t, "gitea")
		gitea.once.Do(func() { gitea.server, gitea.err = forges.StartGitea(program, box.Env()) })
		box.Check(gitea.err)
		return gitea.server
	}
	server, err := forges.StartStandIn(kind, t.TempDir(), box.Env())
	box.Check(err)
	t.Cleanup(server.Close)
	return server
}

// on runs a test for each of these forges.
func on(t *testing.T, test func(*scene), kinds ...forge.Kind) {
	t.Helper()
	t.Parallel()
	if os.Getenv("SCMPROJ_TEST_FORGES") == "all" {
		kinds = everyForge
	}
	for _, kind := range kinds {
		t.Run(string(kind), func(t *testing.T) {
			t.Parallel()
			test(newScene(t, kind))
		})
	}
}

var everyForge = []forge.Kind{forge.Gitea, forge.GitHub, forge.GitLab}

// A scene is a team's repositories on a forge, which its people reach through a proxy.
type scene struct {
	*testing.T
	forge forges.Server
	proxy *forges.Proxy
	// box holds the repositories that are put on the forge.
	box   *testkit.Sandbox
	team  string
	names []string
}

func newScene(t *testing.T, kind forge.Kind) *scene {
	s := &scene{T: t, box: testkit.New(t), team: fmt.Sprint("team", teams.Add(1))}
	s.forge = startForge(t, kind, s.box)
	var err error
	s.proxy, err = forges.StartProxy(s.forge.URL())
	s.box.Check(err)
	t.Cleanup(s.proxy.Close)
	_, err = s.forge.AddUser(s.team)
	s.box.Check(err)
	return s
}

func (s *scene) repo(name string) string { return s.team + "/" + name }

func (s *scene) url(name string) string { return s.proxy.URL + "/" + s.repo(name) + ".git" }

func (s *scene) library(name string, settings ...string) testkit.Component {
	return testkit.Component{Name: name, Pin: s.box.Upstream(name).Rev("main"), Settings: settings}
}

func (s *scene) host(names ...string) {
	for _, name := range names {
		s.box.Check(s.forge.Host(s.repo(name), s.box.Upstream(name).Dir))
	}
	s.names = append(s.names, names...)
}

// shop hosts a project of these components.
func (s *scene) shop(components ...string) {
	var listed []testkit.Component
	for _, name := range components {
		listed = append(listed, s.library(name))
	}
	s.box.Project("shop", listed...)
	s.host(append(components, "shop")...)
}

// nestedShop hosts a project of these components and of platform, which is a project of kernel.
func (s *scene) nestedShop(components ...string) {
	s.box.Project("platform", s.library("kernel"))
	s.host("kernel")
	s.shop(append(components, "platform")...)
}

const kernel = "libs/platform/libs/kernel"

func (s *scene) configure(rules forges.Rules, names ...string) {
	for _, name := range names {
		s.box.Check(s.forge.Configure(s.repo(name), rules))
	}
}

// allow lets the flags of pr merge pass. On GitLab, a rebase takes a project that only fast-forwards.
func (s *scene) allow(flags ...string) {
	if s.forge.Kind() == forge.GitLab && slices.Contains(flags, "--rebase") {
		s.configure(forges.Rules{Styles: []forge.Style{forge.Rebase, forge.Squash}}, s.names...)
	}
}

func (s *scene) pullRequests(name string) []forge.PullRequest {
	all, err := s.forge.PullRequests(s.repo(name))
	s.box.Check(err)
	return all
}

// last returns a repository's newest pull request.
func (s *scene) last(name string) forge.PullRequest {
	s.Helper()
	all := s.pullRequests(name)
	if len(all) == 0 {
		s.Fatalf("%s has no pull request", name)
	}
	return all[len(all)-1]
}

func (s *scene) expectState(state forge.State, names ...string) {
	s.Helper()
	for _, name := range names {
		if pr := s.last(name); pr.State != state {
			s.Fatalf("the pull request of %s is %s, want %s", name, pr.State, state)
		}
	}
}

func (s *scene) approve(by *person, names ...string) {
	for _, name := range names {
		s.box.Check(s.forge.Review(s.repo(name), s.last(name).Number, by.name, true))
	}
}

func (s *scene) report(name, check string, state forge.CheckState) {
	s.box.Check(s.forge.Report(s.repo(name), string(s.last(name).Tip), check, state))
}

// A person has an account on the forge, a token in git's credential store, and the workspace "ws".
type person struct {
	*testkit.Sandbox
	s           *scene
	name, token string
}

// outsider may only read, and has no workspace yet.
func (s *scene) outsider(role string) *person {
	p := &person{Sandbox: testkit.New(s.T), s: s, name: s.team + "-" + role}
	var err error
	p.token, err = s.forge.AddUser(p.name)
	p.Check(err)
	p.Write(p.Path(p.Home, ".gitconfig"), p.Read(p.Path(p.Home, ".gitconfig"))+fmt.Sprintf(
		"[protocol \"http\"]\nallow = always\n[credential]\nhelper = store\n[scmproj]\nretryDelay = 10ms\n[scmproj %q]\nforge = %s\n", s.proxy.URL, s.forge.Kind()))
	p.Write(p.Path(p.Home, ".git-credentials"), strings.Replace(s.proxy.URL, "://", "://"+p.name+":"+p.token+"@", 1)+"\n")
	return p
}

// member may push and merge everywhere, and has no workspace yet.
func (s *scene) member(role string) *person {
	p := s.outsider(role)
	for _, name := range s.names {
		p.Check(s.forge.Admit(s.repo(name), p.name))
	}
	return p
}

func (p *person) cloned(flags ...string) *person {
	p.Scmproj(".", append([]string{"clone", p.s.url("shop"), "ws"}, flags...)...).Expect(0)
	return p
}

// try runs a command in the workspace. No output may hold the token.
func (p *person) try(args ...string) testkit.Result {
	p.s.Helper()
	result := p.Scmproj("ws", args...)
	if strings.Contains(result.Stdout+result.Stderr, p.token) {
		p.s.Fatalf("the token is printed:\n%s", result)
	}
	if testing.Verbose() {
		p.s.Log(result)
	}
	return result
}

func (p *person) must(args ...string) testkit.Result {
	p.s.Helper()
	return p.try(args...).Expect(0)
}

// follow pastes the advice that comes after a lead.
func (p *person) follow(refused testkit.Result, lead string) {
	p.s.Helper()
	_, rest, isThere := strings.Cut(refused.Stderr+refused.Stdout, lead)
	if !isThere {
		p.s.Fatalf("want advice after %q:\n%s", lead, refused)
	}
	line, _, _ := strings.Cut(rest, "\n")
	p.Run("ws", "sh", "-c", line).Expect(0)
}

// work commits a new file, named for the subject, in each of these directories.
func (p *person) work(subject string, dirs ...string) {
	p.s.Helper()
	for _, dir := range dirs {
		p.Write(p.Path("ws", dir, subject), subject+"\n")
	}
	p.must("commit", "-A", "-m", subject)
}

// propose starts a topic with one commit, and opens its pull requests.
func (p *person) propose(topic string, dirs ...string) {
	p.s.Helper()
	p.must("switch", "-c", topic)
	p.work(topic, dirs...)
	p.must("pr", "create")
}

type entry struct {
	Path, URL, State, Review, Conflicts string
	Number                              int
	Actions                             []string
	Checks                              []forge.Check
}

func entries(result testkit.Result) (paths []string, byPath map[string]entry) {
	var document struct{ PullRequests []entry }
	result.Decode(&document)
	byPath = map[string]entry{}
	for _, e := range document.PullRequests {
		paths, byPath[e.Path] = append(paths, e.Path), e
	}
	return paths, byPath
}

// expectLanded clones main anew. It has to have these files, and no commit of it may pin one that is on no main.
func (p *person) expectLanded(files ...string) (dir string) {
	p.s.Helper()
	dir = p.s.TempDir()
	p.Scmproj(dir, "clone", p.s.url("shop"), "ws").Expect(0)
	dir = filepath.Join(dir, "ws")
	for _, file := range files {
		if !p.Exists(filepath.Join(dir, file)) {
			p.s.Fatalf("main lacks %s", file)
		}
	}
	for _, project := range []string{dir, filepath.Join(dir, "libs/platform")} {
		if p.Exists(project) {
			p.Scmproj(project, append([]string{"publish", "--check", "--merged"}, strings.Fields(p.Git(project, "rev-list", "HEAD"))...)...).Expect(0)
		}
	}
	return dir
}

func expect[Value comparable](s *scene, what string, got, want Value) {
	s.Helper()
	if got != want {
		s.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func expectIn(s *scene, text string, parts ...string) {
	s.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			s.Fatalf("want %q in:\n%s", part, text)
		}
	}
}
