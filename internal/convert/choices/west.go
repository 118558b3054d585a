package choices

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/west"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/workspace/subsets"
	"github.com/scmproj/git-scmproj/meta"
)

// westFilters are the two filters in .west/config.
type westFilters struct {
	// groups says of each group that the user has named whether it is enabled.
	groups   map[string]bool
	projects []projectFilter
}

type projectFilter struct {
	name     *regexp.Regexp
	isActive bool
}

func readWest(root string) (westFilters, error) {
	f := westFilters{groups: map[string]bool{}}
	config, err := west.ReadConfig(root)
	if err != nil {
		return f, err
	}
	for _, item := range items(config["manifest.group-filter"]) {
		// west passes over an item that is malformed here, and refuses one in the other filter.
		if hasSign(item) {
			f.groups[item[1:]] = item[0] == '+'
		}
	}
	setting := config["manifest.project-filter"]
	for _, item := range items(setting) {
		name, err := regexp.Compile("^(?:" + item[1:] + ")$")
		if err != nil || !hasSign(item) {
			return f, &meta.Problem{
				At: setting.At, Cause: "the project filter " + vet.Quote(item) + " must be + or -, and then a regular expression without lookaround or backreferences",
				Fix: "set another: west config manifest.project-filter -- FILTER",
			}
		}
		f.projects = append(f.projects, projectFilter{name, item[0] == '+'})
	}
	return f, nil
}

func items(setting meta.Setting) (list []string) {
	for item := range strings.SplitSeq(setting.Value, ",") {
		if item = strings.TrimSpace(item); item != "" {
			list = append(list, item)
		}
	}
	return list
}

func hasSign(item string) bool { return len(item) > 1 && (item[0] == '+' || item[0] == '-') }

func (f westFilters) wants(manifest convert.Manifest, entry convert.Entry) bool {
	// west does not follow the imports of a project that the filter turns off.
	for _, importer := range entry.ImportedFrom {
		if isActive, isDecided := f.decide(importer); isDecided && !isActive {
			return false
		}
	}
	if isActive, isDecided := f.decide(entry.ForeignName); isDecided {
		return isActive
	}
	return west.IsActive(entry.Subsets, func(group string) bool {
		isEnabled, isNamed := f.groups[group]
		return isEnabled || !isNamed && !manifest.DisabledGroups[group]
	})
}

// decide returns what the last project filter that matches says.
func (f westFilters) decide(name string) (isActive, isDecided bool) {
	for _, filter := range slices.Backward(f.projects) {
		if filter.name.MatchString(name) {
			return filter.isActive, true
		}
	}
	return false, false
}

// subsets puts the enabled groups last, since one of those is enough for west.
func (f westFilters) subsets() []string {
	var disabled, enabled []string
	for _, group := range slices.Sorted(maps.Keys(f.groups)) {
		if f.groups[group] {
			enabled = append(enabled, group)
		} else {
			disabled = append(disabled, "-"+group)
		}
	}
	return slices.Concat([]string{subsets.Default}, disabled, enabled)
}
