package reimport

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/meta"
)

var workspaceSection = meta.Section{Kind: "workspace"}

// Personal is what one user has made of a manifest with the other tool.
type Personal struct {
	// Source names the manifest in the record.
	Source string
	// Shared are the manifest's entries, and Entries the same after the user's amendments.
	Shared, Entries []convert.Entry
	// Wants tells which of Entries the user checks out, and Subsets is the list that comes nearest to that.
	Wants   func(convert.Entry) bool
	Subsets []string
}

// MergeLocal returns the local file with the user's choices, for the project that Merge has given. The file
// has a record of its own, so that a setting goes when its cause does, and one that the user has edited stays.
func MergeLocal(local *meta.Editor, p Personal, merged Result) ([]byte, error) {
	project, err := load(merged.Config)
	if err != nil {
		return nil, err
	}
	present := lookup.Keys(project.Components, func(c meta.Component) string { return c.Name })
	wanted, err := overridesFor(p, present, merged.Names)
	if err != nil {
		return nil, err
	}
	for _, s := range local.Sections() {
		if wanted[s] == nil && (s.Kind == componentKind || s == workspaceSection) {
			wanted[s] = values{}
		}
	}
	last, next := readRecords(local)[p.Source], record{}
	for _, s := range slices.SortedFunc(maps.Keys(wanted), compareSections) {
		line := workspaceLine
		if s != workspaceSection {
			line = lineKey(s.Name)
		}
		if len(wanted[s]) > 0 {
			next[line] = overrideSums(wanted[s])
		}
		if err := mergeSection(local, s, wanted[s], last[line]); err != nil {
			return nil, err
		}
	}
	return next.storeIn(local, p.Source, last), nil
}

// compareSections puts [workspace], which has no name, first.
func compareSections(a, b meta.Section) int { return cmp.Compare(a.Name, b.Name) }

// overrideSums differs from sumsOf in that an empty value has a sum too.
func overrideSums(v values) sums {
	s := sums{}
	for key, value := range v {
		s[key] = checksum("=" + value)
	}
	return s
}

// mergeSection gives a section the wanted settings, but for those that are not as the last import left them.
func mergeSection(local *meta.Editor, s meta.Section, wanted values, base sums) error {
	mine := values{}
	for _, setting := range local.Settings(s) {
		mine.add(strings.ToLower(setting.Key), setting.Value)
	}
	now, next := overrideSums(mine), overrideSums(wanted)
	for _, key := range append(importedKeys(), keySkip) {
		switch {
		case now[key] != base[key], now[key] == next[key]:
		case next[key] == "":
			if local.Unset(s, key); len(local.Settings(s)) == 0 {
				local.Remove(s)
			}
		default:
			if err := local.SetAll(s, key, strings.Split(wanted[key], "\n")); err != nil {
				return err
			}
		}
	}
	return nil
}
