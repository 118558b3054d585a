package registry

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/meta"
)

// A Check holds a registry to its rules.
type Check struct {
	Catalog *Catalog
	// Base, if set, is the registry as it is published. What it holds may not change.
	Base *Catalog
	// Allow names the packages whose departures from Base a reviewer has accepted.
	Allow []string
	// Tags, if set, lists the tags of an entry's source. It is called from Jobs goroutines.
	Tags func(source string) ([]string, error)
	Jobs int
}

// A Verdict is what a Check found. The subject of each reason is a file.
type Verdict struct {
	Entries int
	Faults  []refusal.Reason
	// Allowed holds what Allow let through, and Acceptable those of the Faults that it could have.
	Allowed, Acceptable []Departure
}

// Run makes the check.
func (c Check) Run() (v Verdict) {
	packages := map[string][]Entry{}
	var sound []Entry
	for _, name := range c.Catalog.Names() {
		packages[name] = c.Catalog.Entries(name)
		v.Entries += len(packages[name])
		for _, e := range packages[name] {
			if e.Problem == nil {
				sound = append(sound, e)
			} else {
				v.Faults = append(v.Faults, faultOf(e))
			}
		}
	}
	for _, e := range sound {
		v.Faults = append(v.Faults, c.dependencies(e, packages)...)
	}
	faults, departures := c.holdToBase(sound)
	for _, d := range departures {
		if slices.ContainsFunc(c.Allow, d.Concerns) {
			d.Next = ""
			v.Allowed = append(v.Allowed, d)
		} else {
			v.Acceptable, faults = append(v.Acceptable, d), append(faults, d.Reason)
		}
	}
	v.Faults = slices.Concat(v.Faults, c.spellings(sound), faults, c.missingTags(sound))
	slices.SortStableFunc(v.Faults, func(a, b refusal.Reason) int { return strings.Compare(a.Subject, b.Subject) })
	return v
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
		} else if r.Style == manifest.Minimum && !slices.ContainsFunc(packages[c.Catalog.spelling(r.Name)], isAsked) {
			next := "publish that first"
			if c.Base != nil && slices.ContainsFunc(c.Base.Entries(c.Base.spelling(r.Name)), isAsked) {
				next = "restore that, or revoke this entry too"
			}
			faults = append(faults, fault(r.At.String(), next, "the dependency %s %s is missing from the registry", r.Name, r.Text)...)
		}
	}
	return faults
}

// spellings refuses each entry for a version that has one already, as 1.2.03 does for 1.2.3. An entry
// that is being revoked counts too: users have that version.
func (c Check) spellings(entries []Entry) (faults []refusal.Reason) {
	type release struct {
		name                string
		major, minor, patch int
	}
	entries = slices.Clone(entries)
	if c.Base != nil {
		for _, name := range c.Base.Names() {
			entries = append(entries, slices.DeleteFunc(c.Base.Entries(name), func(e Entry) bool { return e.Problem != nil || c.Catalog.has(e.File) })...)
		}
	}
	// The first is the published one, or else the one without leading zeros.
	rank := func(e Entry) int {
		if c.isPublished(e) {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(entries, func(a, b Entry) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(len(a.File), len(b.File)))
	})
	first := map[release]Entry{}
	for _, e := range entries {
		key := release{manifest.Key(e.Brick.Name), e.Version.Part(0), e.Version.Part(1), e.Version.Part(2)}
		if other, isTaken := first[key]; !isTaken {
			first[key] = e
		} else if !c.isPublished(e) || c.Catalog.has(e.File) && c.Catalog.has(other.File) {
			faults = append(faults, fault(e.File, "a version has one entry: drop this one, or release another version",
				"%s %s is a second spelling of %s %s", e.Brick.Name, e.Version, other.Brick.Name, other.Version)...)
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
