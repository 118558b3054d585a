package reimport

import (
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/meta"
)

// A Glance is a manifest that was read without the network, and without the flags of the last import.
type Glance struct {
	Request
	// IsPartial is set if some of what it imports was not at hand.
	IsPartial bool
	// RelativeURLs holds, by the entry's name, the URLs that the manifest gave as relative ones.
	RelativeURLs map[string]string
}

// HasChanged reports whether the manifest says something else than at the last import. In doubt it has not.
func HasChanged(g Glance) (bool, error) {
	m, err := newMerger(g.Request)
	if err != nil {
		return false, err
	}
	if err := m.removeUnlisted(); err != nil {
		return false, err
	}
	for _, entry := range g.Entries {
		// A manifest that is missing may define the same name first.
		if g.IsPartial && len(entry.ImportedFrom) > 0 {
			continue
		}
		name, _, err := m.note(entry)
		if err != nil {
			return false, err
		}
		last, next := m.last[lineKey(name)], m.next[lineKey(name)]
		// Where a relative URL started was not recorded, so only the project's URL can tell, unless the user has edited it.
		url, relative := m.present[name].URL, g.RelativeURLs[entry.Name]
		if relative != "" && (last[keyURL] != checksum(url) || canStandFor(url, relative)) {
			next[keyURL] = last[keyURL]
		}
		// Earlier releases recorded no name. optional and west-commands may come from a manifest that is missing.
		unsure := []string{keyName}
		if g.IsPartial {
			unsure = append(unsure, keyOptional, convert.WestCommandsKey)
		}
		if !maps.Equal(last.without(unsure), next.without(unsure)) {
			return true, nil
		}
	}
	m.noteProject()
	return !maps.Equal(m.last[projectLine], m.next[projectLine]) || !g.IsPartial && len(m.last) != len(m.next), nil
}

// canStandFor reports whether a relative URL gives url from some start.
func canStandFor(url, relative string) bool {
	for strings.HasPrefix(relative, "../") {
		relative = relative[len("../"):]
	}
	return strings.HasSuffix(url, "/"+relative)
}

func (s sums) without(keys []string) sums {
	rest := maps.Clone(s)
	maps.DeleteFunc(rest, func(key, _ string) bool { return slices.Contains(keys, key) })
	return rest
}

// PinnedBy returns a function that names the imported manifest which gives a component its pin, or "" if none does.
func PinnedBy(config *meta.Editor) func(component string) string {
	records := readRecords(config)
	sources := slices.Sorted(maps.Keys(records))
	return func(component string) string {
		for _, source := range sources {
			if records[source][lineKey(component)][keyPin] != "" {
				return source
			}
		}
		return ""
	}
}
