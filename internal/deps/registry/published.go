package registry

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/mason"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

const restoreIt = "others rely on it: restore it, and publish a new version"

// A Departure breaks with what is published in a way that a reviewer may accept.
type Departure struct {
	// Name is the package's.
	Name string `json:"name"`
	refusal.Reason
}

// Concerns reports whether the departure is one of the package of that name.
func (d Departure) Concerns(name string) bool { return manifest.Key(name) == manifest.Key(d.Name) }

// holdToBase reports what became of the published entries, and how the new ones follow them.
func (c Check) holdToBase(entries []Entry) (faults []refusal.Reason, departures []Departure) {
	if c.Base == nil {
		return nil, nil
	}
	for _, name := range c.Base.Names() {
		for _, old := range c.Base.Entries(name) {
			if found, isAcceptable := c.change(name, old); isAcceptable {
				departures = append(departures, Departure{name, found[0]})
			} else {
				faults = append(faults, found...)
			}
		}
	}
	for _, e := range entries {
		if c.isPublished(e) {
			continue
		}
		name := e.Brick.Name
		faults = append(faults, c.letterCase(e)...)
		moved, leap := c.ownership(e), versionStep(e, slices.Concat(c.Base.Entries(name), c.Catalog.Entries(name)))
		if len(moved) == 0 {
			faults = append(faults, leap...)
			continue
		}
		// The new source has versions of its own, which the registry may never have heard of.
		for _, reason := range slices.Concat(moved, leap) {
			departures = append(departures, Departure{name, reason})
		}
	}
	return faults, departures
}

func (c Check) isPublished(e Entry) bool { return c.Base != nil && c.Base.has(e.File) }

// change reports what was done to a published entry, and whether a reviewer may accept that.
func (c Check) change(name string, old Entry) (found []refusal.Reason, isAcceptable bool) {
	if !c.Catalog.has(old.File) {
		return fault(old.File, restoreIt, "this published entry was removed"), true
	}
	before, after := c.Base.text(old.File), c.Catalog.text(old.File)
	if bytes.Equal(before, after) {
		return nil, false
	}
	const changed = "this published entry was changed"
	now, err := c.Catalog.readBrick(name, old.File)
	switch {
	case err != nil:
		return fault(old.File, restoreIt, changed), false
	case old.Problem != nil:
		return fault(old.File, restoreIt, changed+": it was broken"), true
	case !mason.IsSameRelease(before, after):
		return fault(old.File, restoreIt, changed+" in more than its source and chplVersion"), false
	}
	problems := []string{changed}
	for _, key := range [][3]string{{"source", old.Brick.Source, now.Source}, {"chplVersion", old.Brick.Compiler.Text, now.Compiler.Text}} {
		if key[1] != key[2] {
			problems = append(problems, fmt.Sprintf("its %s was %q, and is %q", key[0], key[1], key[2]))
		}
	}
	return fault(old.File, restoreIt, "%s", strings.Join(problems, "; ")), true
}

// letterCase keeps a new name apart from all others.
func (c Check) letterCase(e Entry) []refusal.Reason {
	name := e.Brick.Name
	if len(c.Base.files[name]) > 0 {
		return nil
	}
	for _, other := range slices.Concat(c.Base.Names(), c.Catalog.Names()) {
		if other != name && manifest.Key(other) == manifest.Key(name) {
			return fault(e.File, "choose another name", "%s differs from the package %s only in letter case", name, other)
		}
	}
	return nil
}

// ownership holds a new entry to "first come, first served".
func (c Check) ownership(e Entry) []refusal.Reason {
	name := e.Brick.Name
	owner, isOwned := (&Package{Entries: c.Base.Entries(name)}).Newest()
	if !isOwned || repourl.Same(owner.Brick.Source, e.Brick.Source) {
		return nil
	}
	return fault(e.File, "names are first come, first served: publish from there, or choose another name",
		"%s belongs to the source %s, and this entry names %s", name, owner.Brick.Source, e.Brick.Source)
}

// versionStep holds a new entry to semantic versioning. others are the entries of its package.
func versionStep(e Entry, others []Entry) []refusal.Reason {
	var from version.Version
	to := e.Version
	for _, other := range others {
		if version.Compare(from, other.Version) < 0 && version.Compare(other.Version, to) < 0 {
			from = other.Version
		}
	}
	if !from.Known() || to.Part(0) == 0 {
		return nil
	}
	isSound := to.Part(0) == from.Part(0) && (to.Part(1) == from.Part(1) || to.Part(2) == 0) || to.Part(1) == 0 && to.Part(2) == 0
	if isSound {
		return nil
	}
	major, minor, fix := from.Part(0), from.Part(1), from.Part(2)
	return fault(e.File, fmt.Sprintf("release %d.%d.%d for a fix, %d.%d.0 for an addition, or %d.0.0 for a break", major, minor, fix+1, major, minor+1, major+1),
		"%s cannot follow %s: a step must zero the parts below the one that it raises", to, from)
}
