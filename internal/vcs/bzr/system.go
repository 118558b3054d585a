package bzr

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// Options are the choices that hold for every repository of a System.
type Options struct {
	// Offline refuses every transfer that is not from a local path.
	Offline bool
	// Grep searches the files in dir, but for those at or below the paths in skip. It is git's, so that
	// one pattern means the same in every component.
	Grep func(ctx context.Context, dir string, search vcs.Search, skip []string) ([]vcs.Match, error)
}

// A System opens and clones Bazaar branches. Making one starts no process.
type System struct {
	options Options
	pool    *pool

	mutex sync.Mutex
	trees map[string]*sync.Mutex
}

var _ vcs.System = (*System)(nil)

// New returns a System that starts Breezy through runner when it first needs it.
func New(runner *proc.Runner, options Options) *System {
	return &System{options: options, pool: newPool(runner), trees: map[string]*sync.Mutex{}}
}

// Kind implements vcs.System.
func (*System) Kind() meta.VCS { return meta.Bazaar }

// Open implements vcs.System. A shared repository, or a branch with no tree, is no repository here.
func (s *System) Open(dir string) (vcs.Complete, error) {
	if !files.Exists(filepath.Join(dir, controlName, "checkout", "format")) {
		return nil, vcs.ErrNoRepository
	}
	return s.at(dir), nil
}

// Claims implements vcs.System.
func (*System) Claims(url string) bool {
	lower := strings.ToLower(url)
	for _, prefix := range []string{"lp:", "bzr:", "bzr+", "nosmart+"} {
		if strings.HasPrefix(lower, prefix) {
			return true
		}
	}
	dir, isLocal := localPath(url)
	return isLocal && files.Exists(filepath.Join(dir, controlName, "branch-format")) && !files.Exists(filepath.Join(dir, ".git"))
}

// Ignores implements vcs.System. A branch always has all of its history and all of its files.
func (*System) Ignores(from vcs.Source) []string {
	var keys []string
	note := func(key string, isSet bool) {
		if isSet {
			keys = append(keys, key)
		}
	}
	note("depth", from.Depth > 0)
	note("filter", from.Filter != "")
	note("sparse", len(from.Sparse) > 0)
	note("submodules", from.Submodules.None || len(from.Submodules.Only) > 0)
	return keys
}

// Init implements vcs.System.
func (s *System) Init(ctx context.Context, dir string) (vcs.Repository, error) {
	r := s.at(dir)
	if err := tell(ctx, r, "init", noArgs{}); err != nil {
		return nil, err
	}
	return r, nil
}

// Clone implements vcs.System. The branch gets a repository of its own, even inside a shared one.
func (s *System) Clone(ctx context.Context, dir string, from vcs.Source, spec, _ string) (vcs.Repository, error) {
	r := s.at(dir)
	args := struct {
		downloadArgs
		Format string `json:"format_name"`
	}{downloadOf(from, spec), from.Format}
	got, err := transfer[downloaded](ctx, r, from.URL, "clone", args, func() error { return os.RemoveAll(dir) })
	if err == nil {
		err = r.editNotes(func(n *notes) { n.spellOrigin(from.URL) })
	}
	if err == nil {
		err = r.noteRemote(from, spec, got)
	}
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	return r, got.lacks(spec)
}

// CloneTemp implements vcs.System.
func (s *System) CloneTemp(ctx context.Context, from vcs.Source, spec string) (_ *vcs.TempClone, err error) {
	clone := &vcs.TempClone{}
	if clone.TempDir, err = os.MkdirTemp("", "git-scmproj-"); err != nil {
		return nil, err
	}
	if clone.Repo, err = s.Clone(ctx, filepath.Join(clone.TempDir, "tree"), from, spec, ""); clone.Repo == nil {
		return nil, errors.Join(err, clone.Close())
	}
	if err != nil {
		return clone, err
	}
	at, err := clone.Repo.Position(ctx)
	clone.Revision = at.Revision
	return clone, err
}

// Reach implements vcs.System.
func (s *System) Reach(ctx context.Context, url string) error {
	_, err := transfer[*struct{}](ctx, s.nowhere(), url, "reach", urlArgs{url}, nil)
	return err
}

// CheckSource implements vcs.System. A branch has no list of its revisions.
func (s *System) CheckSource(ctx context.Context, from vcs.Source, _ string) error {
	return s.Reach(ctx, from.URL)
}

// nowhere stands in for a tree where an operation needs none.
func (s *System) nowhere() *Repository {
	return &Repository{system: s, dir: os.DevNull, busy: &sync.Mutex{}}
}

// Check implements vcs.System.
func (s *System) Check(ctx context.Context) (string, error) { return s.pool.version(ctx) }

// Close ends the idle workers now. Without it they end a moment later, or with this process.
func (s *System) Close() { s.pool.close() }

func (s *System) at(dir string) *Repository {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.trees[dir] == nil {
		s.trees[dir] = &sync.Mutex{}
	}
	return &Repository{system: s, dir: dir, busy: s.trees[dir]}
}

func (s *System) mayReach(url string) error {
	if s.options.Offline && !repourl.IsLocal(url) {
		return offlineError(url)
	}
	return nil
}

// KnownSize implements vcs.System. Nothing of a Bazaar branch is cached.
func (*System) KnownSize(context.Context, string) int64 { return 0 }
