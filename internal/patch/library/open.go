package library

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/wire"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A source is a place that patches and records come from.
type source struct {
	name    string
	patches []wire.BundleBranch
	records map[string]vcs.Revision
}

func (s source) hasAny() bool { return len(s.patches)+len(s.records) > 0 }

func sourceOf(url string, listing wire.Listing) source {
	s := source{name: url, records: listing.Records}
	for _, branch := range slices.Sorted(maps.Keys(listing.Branches)) {
		if isPatch(branch) {
			s.patches = append(s.patches, wire.BundleBranch{Branch: branch, Tip: listing.Branches[branch]})
		}
	}
	return s
}

// Open asks the library's remote and its forks what they have, and downloads what is new.
func Open(ctx context.Context, options Options) (l *Library, err error) {
	l = &Library{Options: options, Unreachable: map[string]error{}}
	if l.listing, err = l.list(ctx, l.URL); err != nil {
		return nil, err
	}
	others, err := l.otherSources(ctx)
	if err != nil {
		return nil, err
	}
	if l.Idle && len(l.Held) == 0 && !slices.ContainsFunc(append(others, sourceOf(l.URL, l.listing)), source.hasAny) {
		return l, nil
	}
	if err := l.download(ctx); err != nil {
		return nil, err
	}
	own := sourceOf(l.URL, wire.Listing{RefSet: wire.RefSet{Branches: l.Branches, Records: l.listing.Records}})
	sources := append([]source{own}, others...)
	if err := l.readRecords(ctx, sources); err != nil {
		return nil, err
	}
	// The records may name more release branches.
	if err := l.download(ctx); err != nil {
		return nil, err
	}
	return l, l.gatherPatches(ctx, sources)
}

// list asks a remote what it has. Under --offline it returns what was last downloaded.
func (l *Library) list(ctx context.Context, url string) (wire.Listing, error) {
	listing, err := wire.List(ctx, l.Repo, url)
	if vcs.FailedAs(err, vcs.Offline) {
		l.Stale = true
		return wire.LastListing(ctx, l.Repo, url)
	}
	return listing, err
}

func (l *Library) otherSources(ctx context.Context) ([]source, error) {
	var sources []source
	for _, fork := range l.Forks {
		listing, err := l.downloadFork(ctx, fork)
		if _, ok := errors.AsType[*vcs.NetworkError](err); ok {
			l.Unreachable[fork] = err
			listing, err = wire.LastListing(ctx, l.Repo, fork)
		}
		if err != nil {
			return nil, err
		}
		sources = append(sources, sourceOf(fork, listing))
	}
	patches, records, err := wire.Bundled(ctx, l.Repo)
	return append(sources, source{name: ByFile, patches: patches, records: records}), err
}

// downloadFork leaves a fork's other branches alone: only the library's own are releases.
func (l *Library) downloadFork(ctx context.Context, fork string) (wire.Listing, error) {
	listing, err := l.list(ctx, fork)
	if err != nil {
		return listing, err
	}
	maps.DeleteFunc(listing.Branches, func(branch string, _ vcs.Revision) bool { return !isPatch(branch) })
	if err := wire.Download(ctx, l.Repo, fork, listing.RefSet); err != nil {
		return listing, err
	}
	copies, err := wire.LastListing(ctx, l.Repo, fork)
	for branch := range listing.Branches {
		listing.Branches[branch] = copies.Branches[branch]
	}
	return listing, err
}

// download gets the records, the patches and the release branches that are known so far.
func (l *Library) download(ctx context.Context) (err error) {
	if l.Releases, err = l.releaseBranches(ctx); err != nil {
		return err
	}
	// In a shallow clone, each further branch may bring all of history.
	everything := l.Everything && !l.Repo.IsShallow()
	wanted := wire.RefSet{Branches: maps.Clone(l.listing.Branches), Records: l.listing.Records}
	maps.DeleteFunc(wanted.Branches, func(branch string, _ vcs.Revision) bool {
		return !everything && !isPatch(branch) && !slices.Contains(l.Releases, branch)
	})
	if err := wire.Download(ctx, l.Repo, l.URL, wanted); err != nil {
		return err
	}
	copies, err := wire.LastListing(ctx, l.Repo, l.URL)
	if err != nil {
		return err
	}
	l.Branches, l.older, l.copies = l.listing.Branches, l.listing.Tags, copies.Branches
	for branch := range l.Branches {
		if wanted.Branches[branch] != "" {
			// It may have moved again since it was listed.
			l.Branches[branch] = cmp.Or(copies.Branches[branch], l.Branches[branch])
		} else if copies.Branches[branch] != "" {
			l.older = append(l.older, copies.Branches[branch])
		}
	}
	if !l.Repo.IsShallow() {
		return nil
	}
	// A shallow clone lacks the history that would join a pin to the remote's branches.
	pins, err := l.PublishedPins(ctx)
	l.older = append(l.older, pins...)
	return err
}
