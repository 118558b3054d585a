package live

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/convert/source"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/vcs/trust"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// imports opens the repositories that a manifest imports from: west's projects, and those of repo's submanifests.
type imports struct {
	*reading
	// urls holds the absolute URL of each, by name.
	urls   map[string]string
	clones source.TempClones
}

// open is a convert.Opener. It fetches only a revision that is not here, or the tip of a branch that the command
// moves on. A command that only reads fetches nothing, and takes the files as the last checkout left them.
func (i *imports) open(ctx context.Context, entry convert.Entry) (convert.Tree, error) {
	from, err := source.RemoteOf(entry, i.tree.Base(ctx))
	if err != nil {
		return nil, err
	}
	name, reader, repo := vet.UsableName(entry.Name), i.tree.Reader(), i.cloneOf(entry)
	due, isBranch := i.dueRevision(ctx, repo, entry, from)
	i.urls[entry.Name], i.importers[name] = from.URL, due
	if renews := isBranch && reader.Renews != nil && reader.Renews(workspace.ID(name)); reader.Downloads && (due == "" || renews) {
		fetchedInto, fetched, err := i.download(ctx, repo, entry, from)
		if err != nil && (due == "" || !vcs.FailedAs(err, vcs.Offline)) {
			return nil, source.CannotOpen(entry, err)
		} else if err == nil {
			repo, i.importers[name] = fetchedInto, fetched
		}
	}
	if revision := cmp.Or(i.importers[name], i.lastGiven(ctx, repo)); revision != "" {
		return source.NewRevisionTree(ctx, entry, repo, revision), nil
	}
	return nil, nil
}

// dueRevision returns the commit that the entry asks for, or "" if that is not known without a fetch.
func (i *imports) dueRevision(ctx context.Context, repo *git.Repository, entry convert.Entry, from vcs.Source) (due vcs.Revision, isBranch bool) {
	if repo == nil {
		return "", false
	}
	if entry.Pin != "" {
		due, _ = repo.Resolve(ctx, string(entry.Pin))
		return due, false
	}
	if tag := repo.FollowedTag(ctx, from); tag != "" {
		return tag, false
	}
	baseline, _ := state.ReadBaseline(repo.ControlDir())
	if baseline.URL != "" && baseline.Branch == entry.Branch || baseline.URL == "" && repo.LastSeen(ctx, from) != "" {
		return i.lastGiven(ctx, repo), true
	}
	return "", true
}

// lastGiven returns the revision at which the other tool reads a clone's manifests: for west manifest-rev, and else HEAD.
func (i *imports) lastGiven(ctx context.Context, repo *git.Repository) vcs.Revision {
	if repo == nil {
		return ""
	}
	at, _ := repo.Position(ctx)
	if i.format == formats.West {
		return cmp.Or(repo.Bookmark(ctx), at.Revision)
	}
	return at.Revision
}

// download fetches into repo or, if that is nil, makes a temporary clone.
func (i *imports) download(ctx context.Context, repo *git.Repository, entry convert.Entry, from vcs.Source) (*git.Repository, vcs.Revision, error) {
	if err := i.checkURL(ctx, entry, from.URL); err != nil {
		return nil, "", err
	}
	ctx, ended := i.tree.Reader().Watch(ctx, entry.Path, "fetching")
	defer ended()
	if repo != nil {
		revision, err := repo.Fetch(ctx, from, string(entry.Pin))
		return repo, revision, err
	}
	return i.clones.Clone(ctx, i.git, from, entry.Pin)
}

// checkURLs keeps an imported manifest that came from a server from naming the user's own repositories. The
// engine does that for the workspace's own.
func (i *imports) checkURLs(ctx context.Context, entries []convert.Entry) error {
	for _, entry := range entries {
		if len(entry.ImportedFrom) > 0 && i.tree.Reader().Downloads && !repourl.IsRelative(entry.URL) {
			if err := i.checkURL(ctx, entry, entry.URL); err != nil {
				return err
			}
		}
	}
	return nil
}

func (i *imports) checkURL(ctx context.Context, entry convert.Entry, url string) error {
	origin := i.tree.Base(ctx)
	if through := entry.ImportedFrom; len(through) > 0 {
		origin = i.urls[through[len(through)-1]]
	}
	return trust.Check(ctx, i.tree.Reader().Setting, trust.Mention{URL: url, Origin: origin, At: entry.URLAt}, advice.Again)
}
