package source

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/repourl"
	"github.com/scmproj/git-scmproj/meta"
)

// originAt returns the origin of the repository whose tree starts at dir, and whether there is such a repository.
func (r Request) originAt(ctx context.Context, dir string) (origin string, isRepository bool, err error) {
	repo, err := r.Git.At(dir)
	if dir == "" || err != nil {
		return "", false, nil
	}
	origin, err = repo.Origin(ctx)
	return origin, true, err
}

// anchor resolves the URLs that are relative to the manifest's repository, unless that is the project's own.
func (r Request) anchor(ctx context.Context, s *Source, home string) error {
	own, _, err := r.originAt(ctx, r.Root)
	if err != nil {
		return err
	}
	base := r.BaseURL
	if hasSuchURLs := s.Format == formats.Gitmodules || s.Format == formats.Repo; base == "" && hasSuchURLs && home != r.Root {
		origin, isRepository, err := r.originAt(ctx, home)
		if err != nil {
			return err
		}
		if isRepository {
			base = cmp.Or(origin, filepath.ToSlash(home))
		}
	}
	for i := range s.Entries {
		entry := &s.Entries[i]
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

// trust keeps a manifest that came over a network from naming the user's own repositories.
type trust struct {
	// origin is where the manifest's repository was cloned from, and fetched does the same for each file of an imported project.
	origin  string
	fetched map[string]string
	allowed func(context.Context) (bool, error)
}

func (r Request) newTrust(ctx context.Context, home string) (t *trust, err error) {
	t = &trust{fetched: map[string]string{}, allowed: func(ctx context.Context) (bool, error) {
		allow, err := r.Git.Setting(ctx, r.Root, "protocol.file.allow")
		return allow == "always", err
	}}
	if repo := r.repositoryAround(home); repo != nil {
		t.origin, err = repo.Origin(ctx)
	}
	return t, err
}

func (t *trust) check(ctx context.Context, entries ...convert.Entry) error {
	for _, entry := range entries {
		from, wasFetched := t.fetched[entry.At.File]
		if !wasFetched {
			from = t.origin
		}
		// In a manifest's own repository, a relative URL stays on the server.
		if from == "" || repourl.IsLocal(from) || !repourl.IsLocal(entry.URL) || repourl.IsRelative(entry.URL) && !wasFetched {
			continue
		}
		if allowed, err := t.allowed(ctx); allowed || err != nil {
			return err
		}
		return &meta.Problem{
			At:    entry.URLAt,
			Cause: entry.URL + " is on this machine, but the manifest came from " + repourl.Mask(from),
			Fix:   "if you trust the manifest, run the command as: git -c protocol.file.allow=always scmproj import ...",
		}
	}
	return nil
}
