package workspace

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A Version is what a dependency's pin is said to be.
type Version struct {
	// Label is as project.cfg has it.
	Label string
	// Commit is where its tag or branch is now, if that is known. Without it the repository's own names count.
	Commit vcs.Revision
	// Branch is set for a version that is the tip of one.
	Branch string
}

// A PatchedPin is a pin, taken apart into a version and what the project has put on top.
type PatchedPin struct {
	// Base is the newest commit of the library's own in it.
	Base vcs.Revision
	// Patches are oldest first, and no merges.
	Patches []vcs.Revision
	// AreUpstreams is set if only the version's tag says that they are patches, as the library's branches have
	// them all. A tag that was moved back looks the same.
	AreUpstreams bool
	// OtherTag is set if Base is not the version, and is another release of the library.
	OtherTag string
}

// SayVersion words a version with that many patches.
func SayVersion(label string, patches int) string {
	if patches == 0 {
		return label
	}
	return label + " + " + refusal.Count(patches, "patch")
}

// SplitPin takes apart a pin that repo has. It starts no process.
func SplitPin(ctx context.Context, repo vcs.Provenance, pin vcs.Revision, version Version) (PatchedPin, error) {
	marks, err := repo.Landmarks(ctx)
	if version = version.in(marks, pin); version.Commit == pin || err != nil {
		return PatchedPin{Base: pin}, err
	}
	split, err := findPatches(ctx, repo, marks, pin, version)
	if err != nil || version.Commit == "" || version.Commit == split.Base {
		return split, err
	}
	if split.OtherTag = releaseAt(marks, split.Base); split.OtherTag != "" && version.Branch != "" {
		// A branch has many commits, and some are releases.
		var beyond []vcs.Descent
		if beyond, err = repo.Above(ctx, split.Base, append(marks.Mainlines[version.Branch], version.Commit)...); len(beyond) == 0 {
			split.OtherTag = ""
		}
	}
	return split, err
}

// releaseAt returns a tag of the library's that names the commit, or "".
func releaseAt(marks vcs.Landmarks, commit vcs.Revision) string {
	for _, tag := range slices.Sorted(maps.Keys(marks.Tags)) {
		if marks.Tags[tag] == commit && slices.Contains(marks.Releases, commit) {
			return tag
		}
	}
	return ""
}

func findPatches(ctx context.Context, repo vcs.Provenance, marks vcs.Landmarks, pin vcs.Revision, version Version) (PatchedPin, error) {
	split := PatchedPin{Base: pin}
	known, err := libraryUnder(ctx, repo, marks, pin, version)
	if err != nil {
		return split, err
	}
	line, err := repo.Above(ctx, pin, known...)
	if split.Patches = WithoutMerges(line); len(split.Patches) == 0 || err != nil {
		return split, err
	}
	if split.Base, err = NewestUnder(ctx, repo, line); split.Base == "" || err != nil {
		// It has no history in common with the library, as far as a shallow clone can tell.
		return PatchedPin{Base: pin}, err
	}
	beyond, err := repo.Above(ctx, pin, flatten(marks.Mainlines)...)
	split.AreUpstreams = len(beyond) == 0 && !slices.ContainsFunc(split.Patches, func(id vcs.Revision) bool { return isPatchTip(marks, id) })
	return split, err
}

// in looks the version up by its label, where it is not known yet.
func (v Version) in(marks vcs.Landmarks, pin vcs.Revision) Version {
	ref, isRef := strings.CutSuffix(v.Label, "-commit")
	switch {
	case v.Commit != "" || v.Branch != "":
	case !isRef:
		v.Commit = cmp.Or(marks.Tags["v"+ref], marks.Tags[ref])
	case strings.HasPrefix(string(pin), ref):
		v.Commit = pin
	case vcs.Revision(ref).IsGit():
		v.Commit = vcs.Revision(ref)
	default:
		v.Commit = marks.Tags[ref]
	}
	return v
}

// libraryUnder returns commits that, between them, reach all of a pin but its patches.
func libraryUnder(ctx context.Context, repo vcs.Provenance, marks vcs.Landmarks, pin vcs.Revision, version Version) ([]vcs.Revision, error) {
	releases := slices.DeleteFunc(slices.Clone(marks.Releases), func(id vcs.Revision) bool { return isPatchTip(marks, id) })
	if version.Branch != "" {
		return slices.Concat(releases, marks.Mainlines[version.Branch], []vcs.Revision{version.Commit}), nil
	}
	if version.Commit == "" {
		return LibraryTips(marks), nil
	}
	line, err := repo.Above(ctx, pin, version.Commit)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(line, func(d vcs.Descent) bool { return slices.Contains(d.Parents, version.Commit) }) {
		// A patch stays one when a later version takes it in, so only the tags that the pin itself holds count.
		releases = slices.DeleteFunc(releases, func(id vcs.Revision) bool {
			return !slices.ContainsFunc(line, func(d vcs.Descent) bool { return d.Revision == id })
		})
		return append(releases, version.Commit), nil
	}
	// The tag has moved away, and what it had may be on no branch any more.
	known := append(LibraryTips(marks), version.Commit)
	if isPatchTip(marks, pin) {
		return known, nil
	}
	return append(known, marks.Fetched...), nil
}

// LibraryTips lists commits that reach all of a library's own work, and the patches that it has taken in.
func LibraryTips(marks vcs.Landmarks) []vcs.Revision {
	return append(flatten(marks.Mainlines), marks.Releases...)
}

func isPatchTip(marks vcs.Landmarks, id vcs.Revision) bool {
	return marks.MadeHere[id] || slices.Contains(flatten(marks.Patches), id)
}

func flatten(branches map[string][]vcs.Revision) []vcs.Revision {
	return slices.Concat(slices.Collect(maps.Values(branches))...)
}

// WithoutMerges returns the ids of the commits that are no merges.
func WithoutMerges(line []vcs.Descent) (ids []vcs.Revision) {
	for _, commit := range line {
		if !commit.IsMerge() {
			ids = append(ids, commit.Revision)
		}
	}
	return ids
}

// NewestUnder returns the newest parent of a commit in line that is not in line itself, or "".
func NewestUnder(ctx context.Context, repo vcs.Provenance, line []vcs.Descent) (newest vcs.Revision, err error) {
	isListed := map[vcs.Revision]bool{}
	for _, commit := range line {
		isListed[commit.Revision] = true
		for _, parent := range commit.Parents {
			if isListed[parent] || parent == newest {
				continue
			}
			var beyond []vcs.Descent
			if newest != "" {
				if beyond, err = repo.Above(ctx, parent, newest); err != nil {
					return "", err
				}
			}
			if newest == "" || len(beyond) > 0 {
				newest = parent
			}
		}
	}
	return newest, nil
}

// SplitPin takes apart the pin of a component that has a version, as far as its own repository tells.
func (c *Component) SplitPin(ctx context.Context) PatchedPin {
	repo := vcs.ProvenanceOf(c.Repo)
	if repo == nil || c.Config.Resolved == "" || !c.Pin.IsGit() {
		return PatchedPin{}
	}
	if isHere, _ := vcs.Has(ctx, c.Repo, c.Pin); !isHere {
		return PatchedPin{}
	}
	split, _ := SplitPin(ctx, repo, c.Pin, Version{Label: c.Config.Resolved})
	return split
}
