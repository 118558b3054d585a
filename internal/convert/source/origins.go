package source

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs/trust"
)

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
	if home == "" {
		return o, nil
	}
	if repo, _ := r.Git.Around(home); repo != nil {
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
