package registry

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/meta"
)

// A Check holds a registry to its rules.
type Check struct {
	Shelf *Shelf
	// Base, if set, is the registry as it is published. What it holds may not change.
	Base *Shelf
	// Tags, if set, lists the tags of an entry's source. It is called from Jobs goroutines.
	Tags func(source string) ([]string, error)
	Jobs int
}

// Run returns the number of entries, and a reason for each breach, whose subject is the file.
func (c Check) Run() (count int, faults []refusal.Reason) {
	packages := map[string][]Entry{}
	var sound []Entry
	for _, name := range c.Shelf.Names() {
		packages[name] = c.Shelf.Entries(name)
		count += len(packages[name])
	}
	for name, entries := range packages {
		for _, e := range entries {
			if e.Problem != nil {
				faults = append(faults, faultOf(e))
				continue
			}
			sound = append(sound, e)
			faults = append(faults, c.dependencies(e, packages)...)
			if c.Base != nil && !slices.Contains(c.Base.files[name], e.File) {
				faults = slices.Concat(faults, c.ownership(e), step(e, entries))
			}
		}
	}
	faults = slices.Concat(faults, c.changes(), c.missingTags(sound))
	slices.SortStableFunc(faults, func(a, b refusal.Reason) int { return strings.Compare(a.Subject, b.Subject) })
	return count, faults
}

func fault(file, next, format string, args ...any) []refusal.Reason {
	return []refusal.Reason{{Subject: file, Problem: fmt.Sprintf(format, args...), Next: next}}
}

func faultOf(e Entry) refusal.Reason {
	if problem, ok := errors.AsType[*meta.Problem](e.Problem); ok {
		return refusal.Reason{Subject: problem.At.String(), Problem: problem.Cause, Next: problem.Fix}
	}
	return refusal.Because(e.File, e.Problem)
}

func (c Check) dependencies(e Entry, packages map[string][]Entry) (faults []refusal.Reason) {
	for _, r := range e.Brick.Requirements {
		isAsked := func(other Entry) bool { return other.Version.Equal(r.Version) }
		if manifest.Key(r.Name) == manifest.Key(e.Brick.Name) {
			faults = append(faults, fault(r.At.String(), "take it out of [dependencies]", "%s depends on itself", r.Name)...)
		} else if r.Style == manifest.Minimum && !slices.ContainsFunc(packages[c.Shelf.Spelling(r.Name)], isAsked) {
			faults = append(faults, fault(r.At.String(), "publish that first", "the dependency %s %s is missing from the registry", r.Name, r.Text)...)
		}
	}
	return faults
}

// ownership holds a new entry to "first come, first served".
func (c Check) ownership(e Entry) []refusal.Reason {
	name := e.Brick.Name
	published := c.Base.Entries(name)
	if len(published) == 0 {
		for _, other := range slices.Concat(c.Base.Names(), c.Shelf.Names()) {
			if other != name && manifest.Key(other) == manifest.Key(name) {
				return fault(e.File, "choose another name", "%s differs from the package %s only in letter case", name, other)
			}
		}
	}
	owner, isOwned := (&Package{Entries: published}).Newest()
	if isOwned && !repourl.Same(owner.Brick.Source, e.Brick.Source) {
		return fault(e.File, "names are first come, first served: publish from there, or choose another name",
			"%s belongs to the source %s, and this entry names %s", name, owner.Brick.Source, e.Brick.Source)
	}
	return nil
}

// step holds a new entry to semantic versioning. entries are those of its package, newest first.
func step(e Entry, entries []Entry) []refusal.Reason {
	at := slices.IndexFunc(entries, func(other Entry) bool { return other.Version.Known() && version.Compare(other.Version, e.Version) < 0 })
	if at < 0 || e.Version.Part(0) == 0 {
		return nil
	}
	from, to := entries[at].Version, e.Version
	isSound := to.Part(0) == from.Part(0) && (to.Part(1) == from.Part(1) || to.Part(2) == 0) || to.Part(1) == 0 && to.Part(2) == 0
	if isSound {
		return nil
	}
	major, minor, fix := from.Part(0), from.Part(1), from.Part(2)
	return fault(e.File, fmt.Sprintf("release %d.%d.%d for a fix, %d.%d.0 for an addition, or %d.0.0 for a break", major, minor, fix+1, major, minor+1, major+1),
		"%s cannot follow %s: a step must zero the parts below the one that it raises", to, from)
}

func (c Check) changes() (faults []refusal.Reason) {
	if c.Base == nil {
		return nil
	}
	const next = "others rely on it: restore it, and publish a new version"
	text := func(shelf *Shelf, file string) []byte {
		data, _ := shelf.read(file)
		return bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
	}
	for name, files := range c.Base.files {
		for _, file := range files {
			if !slices.Contains(c.Shelf.files[name], file) {
				faults = append(faults, fault(file, next, "this published entry was removed")...)
			} else if !bytes.Equal(text(c.Base, file), text(c.Shelf, file)) {
				faults = append(faults, fault(file, next, "this published entry was changed")...)
			}
		}
	}
	return faults
}

func (c Check) missingTags(entries []Entry) []refusal.Reason {
	if c.Tags == nil {
		return nil
	}
	var listed parallel.Memo[string, []string]
	return slices.Concat(parallel.Map(c.Jobs, entries, func(e Entry) []refusal.Reason {
		source := e.Brick.Source
		tags, err := listed.Get(source, func() ([]string, error) { return c.Tags(source) })
		if err != nil {
			return fault(e.File, "check its source; --offline leaves the sources out", "%v", err)
		}
		if slices.Contains(tags, e.Tag()) {
			return nil
		}
		return []refusal.Reason{refusal.Because(e.File, e.MissingTag(source, tags))}
	})...)
}

// MissingTag returns the error for a source whose tags lack that of the entry.
func (e Entry) MissingTag(source string, tags []string) error {
	if bare := e.Version.String(); slices.Contains(tags, bare) {
		return refusal.New(fmt.Sprintf(`%s has no tag %s: its tag %s lacks only the "v"`, source, e.Tag(), bare),
			fmt.Sprintf("its owner should run: git tag %s %s && git push origin %[1]s", e.Tag(), bare))
	}
	return refusal.New(fmt.Sprintf("%s has no tag %s", source, e.Tag()), "its owner should run: git scmproj release "+e.Version.String())
}
