package git

import (
	"context"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

// Glance shows a remote with no transfer at all: one on this machine as it is, and any other as
// CachedMirror does. Only read its refs and files: it may be no copy, and Resolve would fetch.
func (s *System) Glance(ctx context.Context, url string) (*Mirror, error) {
	if repo := s.onThisMachine(ctx, url); repo != nil {
		if m, err := inPlace(ctx, repo); err == nil {
			return m, nil
		}
	}
	return s.CachedMirror(ctx, url)
}

// onThisMachine returns the repository that url names once insteadOf is applied, or nil.
func (s *System) onThisMachine(ctx context.Context, url string) *Repository {
	config, err := s.asCloneOf(ctx, url, "").settings(ctx)
	path := asPath(config.RewriteURL(url))
	if err != nil || !repourl.IsPath(path) || !filepath.IsAbs(path) {
		return nil
	}
	for _, dir := range []string{path, path + ".git"} {
		if repo, err := s.At(dir); err == nil {
			return repo
		}
		if files.Exists(filepath.Join(dir, "HEAD")) && files.Exists(filepath.Join(dir, "objects")) {
			return s.bare(dir)
		}
	}
	return nil
}

func inPlace(ctx context.Context, repo *Repository) (*Mirror, error) {
	at, err := repo.Position(ctx)
	if err != nil {
		return nil, err
	}
	m := &Mirror{repo: repo, defaultBranch: at.Branch}
	return m, m.readRefs(ctx, branchRefs)
}
