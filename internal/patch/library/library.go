package library

import (
	"context"
	"errors"
	"maps"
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

func isPatch(branch string) bool {
	name, found := strings.CutPrefix(branch, Prefix)
	return found && record.CheckPatch(name) == nil
}

// PublishedPins returns the Pins but for those that are commits of the user's own.
func (l *Library) PublishedPins(ctx context.Context) (published []vcs.Revision, err error) {
	for _, pin := range l.Pins {
		if !pin.IsGit() {
			continue
		}
		if own, err := l.Repo.Unpublished(ctx, pin); err != nil {
			return nil, err
		} else if own == 0 {
			published = append(published, pin)
		}
	}
	return published, nil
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

// WithPatches returns some tips, and those of all patches: as they are now, and as the user holds them.
func (l *Library) WithPatches(tips []vcs.Revision) []vcs.Revision {
	tips = slices.Clone(tips)
	for _, p := range l.Patches {
		if tips = append(tips, p.Tip); p.Held != nil {
			tips = append(tips, p.Held.Tip)
		}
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
