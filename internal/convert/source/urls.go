package source

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// originAt returns the origin of the repository whose tree starts at dir, and whether there is such a repository.
func (r Request) originAt(ctx context.Context, dir string) (origin string, isRepository bool, err error) {
	repo, err := r.Git.At(dir)
	if dir == "" || err != nil {
		return "", false, nil
	}
	origin, err = vcs.BaseOf(ctx, repo)
	return origin, true, err
}

// base returns the URL of the manifest's repository, where its relative URLs start, or "" for the project's own.
func (r Request) base(ctx context.Context, format formats.Format, home string) (string, error) {
	if hasSuchURLs := format == formats.Gitmodules || format == formats.Repo; r.BaseURL != "" || !hasSuchURLs || home == r.Root {
		return r.BaseURL, nil
	}
	origin, isRepository, err := r.originAt(ctx, home)
	if !isRepository {
		return "", err
	}
	return cmp.Or(origin, filepath.ToSlash(home)), err
}

// anchor resolves the URLs that are relative to the manifest's repository, unless that is the project's own.
func (r Request) anchor(ctx context.Context, s *Source, entries []convert.Entry, base string) error {
	own, _, err := r.originAt(ctx, r.Root)
	if err != nil {
		return err
	}
	for i := range entries {
		entry := &entries[i]
		if repourl.IsRelative(entry.URL) {
			s.RelativeURLs[entry.Name] = entry.URL
		}
		switch {
		case !repourl.IsRelative(entry.URL), own != "" && repourl.Same(base, own):
		case base == "":
			s.Unanchored = own == "" && !s.IsOwn && (s.Format == formats.Gitmodules || s.Format == formats.Repo)
		default:
			if entry.URL, err = entry.ResolveURL(repourl.WithoutSecret(base)); err != nil {
				return err
			}
		}
	}
	return nil
}
