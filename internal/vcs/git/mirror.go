package git

import (
	"context"
	"errors"
	"os"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// ErrNotCached reports that the cache has nothing sound for a URL.
var ErrNotCached = errors.New("not in the cache")

// A Mirror is a temporary copy of a remote's branches and tags, made through the cache. Its
// methods may be called in parallel. Close it after use.
type Mirror struct {
	// repo is a clone with no files.
	repo           *Repository
	url, scratch   string
	tags, branches map[string]vcs.Revision
	defaultBranch  string
}

// Mirror returns the remote at url as it is now or, under --offline, as the cache has it.
func (s *System) Mirror(ctx context.Context, url string) (*Mirror, error) {
	return s.mirror(ctx, url, func(c *slot, dir string) (*Repository, error) {
		from := vcs.Source{URL: url}
		r, err := c.clone(ctx, dir, from, c.suffices(from, ""))
		if err == nil {
			c.remember(ctx, r)
		} else if s.options.Offline {
			if mirrored := s.vaultCopyOf(ctx, url).clone(ctx, dir, from); mirrored != nil {
				return mirrored, nil
			}
		}
		return r, err
	})
}

// CachedMirror returns the remote at url as the cache has it, or ErrNotCached. It asks nobody.
func (s *System) CachedMirror(ctx context.Context, url string) (*Mirror, error) {
	return s.mirror(ctx, url, func(c *slot, dir string) (*Repository, error) {
		if c.entry != nil {
			if r, err := c.linkClone(ctx, dir, vcs.Source{URL: url}, true); r != nil {
				return r, err
			}
		}
		return nil, ErrNotCached
	})
}

func (s *System) mirror(ctx context.Context, url string, clone func(c *slot, dir string) (*Repository, error)) (_ *Mirror, err error) {
	m := &Mirror{url: url}
	c := s.asCloneOf(ctx, url, "").takeSlot(ctx, url)
	defer c.Unlock()
	if m.repo, m.scratch, err = s.inTempDir(func(dir string) (*Repository, error) { return clone(c, dir) }); err == nil {
		err = m.readClone(ctx)
	}
	if err != nil {
		_ = m.Close()
		return nil, err
	}
	return m, nil
}

func (m *Mirror) readClone(ctx context.Context) error {
	origin, err := m.repo.origin(ctx)
	if err != nil {
		return err
	}
	if m.defaultBranch, err = m.repo.defaultBranch(ctx, origin); err != nil {
		return err
	}
	return m.readRefs(ctx, origin.branches())
}

// readRefs reads the tags, and the branches below a prefix.
func (m *Mirror) readRefs(ctx context.Context, branches string) (err error) {
	if m.branches, err = m.repo.ListRefs(ctx, branches); err != nil {
		return err
	}
	if m.tags, err = m.repo.ListRefs(ctx, tagRefs); err != nil {
		return err
	}
	for name, id := range m.tags {
		if m.tags[name], err = m.repo.peel(ctx, id); isUnknown(err) {
			delete(m.tags, name)
		} else if err != nil {
			return err
		}
	}
	return nil
}

// Tags returns the commit of each tag that has one.
func (m *Mirror) Tags() map[string]vcs.Revision { return m.tags }

// Branches returns the tip of each branch.
func (m *Mirror) Branches() map[string]vcs.Revision { return m.branches }

// DefaultBranch is empty if the remote has none.
func (m *Mirror) DefaultBranch() string { return m.defaultBranch }

// Resolve returns the commit that spec names, and fetches a full id or a ref that no branch or tag reaches.
func (m *Mirror) Resolve(ctx context.Context, spec string) (vcs.Revision, error) {
	if rev, err := m.repo.Resolve(ctx, spec); !isUnknown(err) || !vcs.Revision(spec).IsGit() && !strings.Contains(spec, "/") {
		return rev, err
	}
	return m.repo.Fetch(ctx, vcs.Source{URL: m.url}, spec)
}

// ReadFile returns a regular file of rev, as Repository.ReadFile does.
func (m *Mirror) ReadFile(ctx context.Context, rev vcs.Revision, path string) ([]byte, error) {
	return m.repo.ReadFile(ctx, rev, path)
}

// ReadFiles returns some regular files of rev, as Repository.ReadFiles does.
func (m *Mirror) ReadFiles(ctx context.Context, rev vcs.Revision, isWanted func(path string) bool) (map[string][]byte, error) {
	return m.repo.ReadFiles(ctx, rev, isWanted)
}

// Close removes the copy. The cache keeps what was downloaded.
func (m *Mirror) Close() error { return os.RemoveAll(m.scratch) }
