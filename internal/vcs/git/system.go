package git

import (
	"context"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitrun"
	"github.com/scmproj/git-scmproj/internal/vcs/openssh"
	"github.com/scmproj/git-scmproj/meta"
)

// Options hold for everything that a System does.
type Options struct {
	// Offline refuses the network. Local paths and the cache still work.
	Offline bool
	// CacheDir is the directory of the shared cache, or "" for none.
	CacheDir string
	// Dir is where the command was started. It stands for the workspace until Places knows of one.
	Dir    string
	Places *vcs.Places
	// Warn, if set, hears of a vault that had to be passed over.
	Warn func(text string)
}

// System is git. One System serves one command of ours.
type System struct {
	// submodulesAreComponents is set by TakeSubmodulesAsComponents.
	submodulesAreComponents bool

	runner  *proc.Runner
	options Options

	// foldsIgnored is asked of git once, as that takes a process.
	foldsIgnored struct {
		once sync.Once
		is   bool
	}

	configFiles   gitconfig.Parsed
	machineConfig struct {
		once   sync.Once
		config gitconfig.Config
		err    error
	}
	originName struct {
		once sync.Once
		name string
	}
	probe struct {
		once     sync.Once
		skeleton skeleton
	}
	// slots are by cache.Key, indexes by their file, and configTurns by the common directory.
	slots       parallel.Memo[string, *slot]
	indexes     parallel.Memo[string, *keptIndex]
	configTurns parallel.Memo[string, *sync.Mutex]

	rootAccess parallel.Memo[string, rootAccess]
	logins     gitrun.Logins
	ssh        openssh.Client
	rewrites   rewriteLog
	// checkedSearches holds what git said to patterns that no file could match.
	checkedSearches parallel.Memo[string, []vcs.Match]
	vaults          struct {
		// chosen and rootURL are set by CloneFromVault, and speaker by SpeakForRoot.
		chosen, rootURL string
		speaker         atomic.Pointer[Repository]
		ofRoot          parallel.Memo[string, string]
		// down is set once the vault's server has not answered.
		down atomic.Pointer[error]
	}
}

// New returns git as a version control system. It starts no process.
func New(runner *proc.Runner, options Options) *System {
	return &System{runner: runner, options: options}
}

// SystemAmong returns the git of these systems.
func SystemAmong(systems vcs.Systems) *System {
	system, _ := systems.For(meta.Git, "").(*System)
	return system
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
func (s *System) Check(ctx context.Context) (string, error) { return s.program().Version(ctx) }

func (s *System) program() gitrun.Git {
	return gitrun.Git{Runner: s.runner, Offline: s.options.Offline, Logins: &s.logins, SSH: &s.ssh}
}

// Close ends the connections that transfers have shared.
func (s *System) Close() { s.ssh.Close() }

func (s *System) warn(text string) {
	if s.options.Warn != nil {
		s.options.Warn(text)
	}
}
