package source

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/trust"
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
			if entry.URL, err = repourl.Resolve(repourl.WithoutSecret(base), entry.URL); err != nil {
				return convert.Problemf(entry.URLAt, "%v", err)
			}
		}
	}
	return nil
}

// origins knows which repository each file of a manifest came from.
type origins struct {
	// home is where the manifest's repository was cloned from, and fetched does the same for each file of an imported project.
	home     string
	fetched  map[string]string
	settings trust.Settings
	format   formats.Format
}

func (r Request) newOrigins(ctx context.Context, format formats.Format, home string) (o *origins, err error) {
	o = &origins{format: format, fetched: map[string]string{}, settings: func(ctx context.Context, key string) (string, error) {
		return r.Git.Setting(ctx, r.Root, key)
	}}
	if repo := r.repositoryAround(home); repo != nil {
		o.home, err = repo.Origin(ctx)
	}
	return o, err
}

// check keeps a manifest that came from a server from naming the user's own repositories.
func (o *origins) check(ctx context.Context, entries ...convert.Entry) error {
	for _, entry := range entries {
		from, wasFetched := o.fetched[entry.At.File]
		// In a manifest's own repository, or a submanifest's, a relative URL stays on the server.
		if repourl.IsRelative(entry.URL) && (!wasFetched || o.format == formats.Repo) {
			continue
		}
		if !wasFetched {
			from = o.home
		}
		if err := trust.Check(ctx, o.settings, trust.Mention{URL: entry.URL, Origin: from, At: entry.URLAt}, advice.Again); err != nil {
			return err
		}
	}
	return nil
}
