package git

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/proc"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/meta"
)

// The oldest git that has every option used here.
const oldestMajor, oldestMinor = 2, 30

// Options hold for everything that a System does.
type Options struct {
	// Offline refuses the network. Local paths and the cache still work.
	Offline bool
	// CacheDir is the directory of the shared cache, or "" for none.
	CacheDir string
}

// System is git. One System serves one command of ours.
type System struct {
	runner  *proc.Runner
	options Options

	machineConfig struct {
		once   sync.Once
		config gitconfig.Config
		err    error
	}
	probe struct {
		once     sync.Once
		skeleton skeleton
	}
	// slots holds a *slot for each cache.Key.
	slots sync.Map
}

// New returns git as a version control system. It starts no process.
func New(runner *proc.Runner, options Options) *System {
	return &System{runner: runner, options: options}
}

// Kind is meta.Git.
func (s *System) Kind() meta.VCS { return meta.Git }

// Claims reports whether url can only be a git repository's.
func (s *System) Claims(url string) bool {
	return strings.HasPrefix(url, "git://") || strings.HasSuffix(strings.TrimRight(url, "/"), ".git")
}

// Ignores lists the settings of a source that mean nothing to git: none.
func (s *System) Ignores(vcs.Source) []string { return nil }

// Check returns git's version, and an error if there is no git or it is too old.
func (s *System) Check(ctx context.Context) (string, error) {
	install := fmt.Sprintf("install git %d.%d or later", oldestMajor, oldestMinor)
	out, err := s.nowhere().run(ctx, "version")
	if errors.Is(err, exec.ErrNotFound) {
		return "", refusal.New("git is not on the PATH", install)
	}
	if err != nil {
		return "", err
	}
	version := strings.TrimPrefix(out, "git version ")
	var major, minor int
	if _, err := fmt.Sscanf(version, "%d.%d", &major, &minor); err != nil {
		return version, fmt.Errorf("cannot read git's version from %q", out)
	}
	if major < oldestMajor || major == oldestMajor && minor < oldestMinor {
		return version, refusal.New("git "+version+" is too old", install)
	}
	return version, nil
}
