package forges

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/forge"
)

type hostedRepository struct {
	id        int
	name, dir string
	// origin is the repository that it was forked from in the end, or itself.
	origin   *hostedRepository
	members  map[string]bool
	rules    Rules
	quirks   Quirks
	branches map[string]string
	checks   map[string]map[string]forge.CheckState // by commit and name
	pulls    []*hostedPull
}

func (r *hostedRepository) owner() string { return ownerOf(r.name) }

func (r *hostedRepository) mayWrite(user string) bool { return user == r.owner() || r.members[user] }

func (r *hostedRepository) mayRead(user string) bool { return !r.rules.IsPrivate || r.mayWrite(user) }

// protection returns the rules that hold for a branch.
func (r *hostedRepository) protection(branch string) Rules {
	if branch != "main" {
		return Rules{}
	}
	return r.rules
}

func (r *hostedRepository) pull(number int) *hostedPull {
	if number < 1 || number > len(r.pulls) {
		return nil
	}
	return r.pulls[number-1]
}

func (s *StandIn) repository(name string) *hostedRepository {
	for _, r := range s.repositories {
		if strings.EqualFold(r.name, name) {
			return r
		}
	}
	return nil
}

func (s *StandIn) newRepository(name string) *hostedRepository {
	r := &hostedRepository{id: len(s.repositories) + 1, name: name, members: map[string]bool{}, checks: map[string]map[string]forge.CheckState{}}
	r.origin, r.dir = r, filepath.Join(s.dir, strconv.Itoa(r.id)+".git")
	return r
}

// Share serves the bare repositories in dir as an owner's, where they are. Call it again after changing one behind the
// forge's back.
func (s *StandIn) Share(owner, dir string) error {
	defer s.lock()()
	configs, _ := filepath.Glob(filepath.Join(dir, "*.git", "config"))
	for _, config := range configs {
		name := owner + "/" + strings.TrimSuffix(filepath.Base(filepath.Dir(config)), ".git")
		r := s.repository(name)
		if r == nil {
			r = s.newRepository(name)
			if err := os.Symlink(filepath.Dir(config), r.dir); err != nil {
				return err
			}
			s.repositories = append(s.repositories, r)
		}
		if err := s.refresh(r); err != nil {
			return err
		}
	}
	return nil
}

func (s *StandIn) host(name, from string) (*hostedRepository, error) {
	if s.repository(name) != nil || !strings.Contains(name, "/") {
		return nil, fmt.Errorf("%s is taken, or is not OWNER/NAME", name)
	}
	r := s.newRepository(name)
	if _, err := s.git("", "clone", "--quiet", "--bare", "--template=", "--", from, r.dir); err != nil {
		return nil, err
	}
	if _, err := s.git(r.dir, "symbolic-ref", "HEAD", "refs/heads/main"); err != nil {
		return nil, err
	}
	s.repositories = append(s.repositories, r)
	return r, s.refresh(r)
}

// refresh reads the branches after a change, and has the pull requests follow them.
func (s *StandIn) refresh(r *hostedRepository) error {
	listed, err := s.git(r.dir, "for-each-ref", "--format=%(objectname) %(refname:lstrip=2)", "refs/heads/")
	if err != nil {
		return err
	}
	r.branches = map[string]string{}
	for line := range strings.Lines(listed) {
		commit, branch, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " ")
		r.branches[branch] = commit
	}
	for _, p := range s.openPulls() {
		if p.source == r || p.target == r {
			if err := s.follow(p); err != nil {
				return err
			}
		}
	}
	return nil
}

// git commits under the forge's own name, so that a commit which it copies gets a new id even within the second.
func (s *StandIn) git(dir string, args ...string) (string, error) {
	cmd := exec.Command(s.gitPath, slices.Concat([]string{"-c", "safe.bareRepository=all", "-c", "maintenance.auto=false", "-c", "gc.auto=0"}, args)...)
	var complaint bytes.Buffer
	cmd.Dir, cmd.Stderr = dir, &complaint
	cmd.Env = slices.Concat(s.env, []string{
		"GIT_AUTHOR_NAME=Forge", "GIT_AUTHOR_EMAIL=forge@example.com", "GIT_COMMITTER_NAME=Forge", "GIT_COMMITTER_EMAIL=forge@example.com",
	})
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("git %s: %w: %s", strings.Join(args, " "), err, &complaint)
	}
	return strings.TrimSuffix(string(out), "\n"), nil
}

// count returns how many commits are in one history and not in the other.
func (s *StandIn) count(r *hostedRepository, in, notIn string) (int, error) {
	out, err := s.git(r.dir, "rev-list", "--count", "--end-of-options", notIn+".."+in)
	if err != nil {
		return 0, err
	}
	return strconv.Atoi(out)
}
