package library

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/patch/wire"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

const (
	// Prefix starts the name of each patch's branch.
	Prefix = "patch/"
	// ByFile stands for a file where the URL of a source would.
	ByFile = "file"

	releasesSetting = "scmproj.releaseBranches"
	usualReleases   = "main master trunk stable* beta* critical* lts* maint next release release-* release/*"
)

// Options say where a library is, and what the user wants from it.
type Options struct {
	Repo *git.Repository
	URL  string
	// DoorTo is the workspace's, for what is delivered to a file.
	DoorTo func(name string) (files.Door, string)
	// Wanted are the branches that the user follows, subscribes to or names. They count as release branches.
	Wanted []string
	Forks  []string
	Held   map[string]ledger.Held
	// Pins are revisions that the project gave the component.
	Pins []vcs.Revision
	// Everything downloads all branches, for a caller that must know exactly what is published.
	Everything bool
	// Idle downloads nothing if there is no patch and no record.
	Idle bool
}

// A Library is a component's upstream as we last saw it. Only one goroutine at a time may ask about a patch.
type Library struct {
	Options
	// Branches has the tips of the remote's branches, and Releases names the release branches among them.
	Branches map[string]vcs.Revision
	Releases []string
	// Records are in the order of their time.
	Records []*Entry
	Patches []*Patch
	Skipped []Skipped
	// Unreachable has the forks that did not answer. What they had before still counts.
	Unreachable map[string]error
	// Stale is set when --offline kept us from asking.
	Stale bool

	listing wire.Listing
	// copies has the remote's branches as they were last downloaded, deleted ones too.
	copies map[string]vcs.Revision
	// older are published commits that no branch names now.
	older []vcs.Revision
}

// A source is a place that patches and records come from.
type source struct {
	name    string
	patches []wire.BundleBranch
	records map[string]vcs.Revision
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

func isPatch(branch string) bool {
	name, found := strings.CutPrefix(branch, Prefix)
	return found && record.CheckPatch(name) == nil
}

// list asks a remote what it has or, under --offline, remembers.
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
	return l.trustShallowPins(ctx)
}

// trustShallowPins makes up for the history that would join a downloaded pin to the remote's branches.
func (l *Library) trustShallowPins(ctx context.Context) error {
	for _, pin := range l.Pins {
		if !l.Repo.IsShallow() || !pin.IsGit() {
			continue
		}
		if own, err := l.Repo.Unpublished(ctx, pin); err != nil {
			return err
		} else if own == 0 {
			l.older = append(l.older, pin)
		}
	}
	return nil
}

// releaseBranches guesses which branches users subscribe to, since subscriptions stay on their machines.
func (l *Library) releaseBranches(ctx context.Context) ([]string, error) {
	setting, err := l.Repo.Setting(ctx, releasesSetting)
	patterns := strings.Fields(cmp.Or(setting, usualReleases))
	named := append(slices.Clone(l.Wanted), l.listing.Default)
	for _, entry := range l.Records {
		named = append(named, entry.Branch)
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(l.listing.Branches)), func(branch string) bool {
		matches := func(pattern string) bool {
			matched, _ := path.Match(pattern, branch)
			return matched
		}
		return isPatch(branch) || record.CheckBranch(branch) != nil || !slices.Contains(named, branch) && !slices.ContainsFunc(patterns, matches)
	}), err
}

// IsUsualRelease reports whether a name is one that release branches often have, such as "beta".
func IsUsualRelease(name string) bool {
	return slices.Contains(strings.Fields(strings.ReplaceAll(usualReleases, "*", "")), name)
}

// Default names the remote's default branch.
func (l *Library) Default() string { return l.listing.Default }

// Published lists the tips of all that the library's own remote has. Other remotes do not count: they
// may be private.
func (l *Library) Published() []vcs.Revision {
	return slices.AppendSeq(slices.Clone(l.older), maps.Values(l.Branches))
}

// Released lists the tips of the release branches and the tags.
func (l *Library) Released() []vcs.Revision {
	tips := slices.Clone(l.listing.Tags)
	for _, branch := range l.Releases {
		tips = append(tips, l.Branches[branch])
	}
	return tips
}

// Has reports whether a commit is here, and one of tips reaches it.
func (l *Library) Has(ctx context.Context, rev vcs.Revision, tips []vcs.Revision) (bool, error) {
	if _, err := l.Repo.Resolve(ctx, string(rev)); errors.Is(err, vcs.ErrUnknownRevision) {
		return false, nil
	}
	outside, err := l.Repo.Lineage(ctx, rev, tips...)
	return err == nil && len(outside) == 0, err
}
