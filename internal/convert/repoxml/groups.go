package repoxml

import (
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
)

// The groups that mean something to repo itself.
const (
	groupAll     = "all"
	groupDefault = "default"
	notDefault   = "notdefault"
)

// localGroup starts the name of the group that repo puts the projects of a local manifest in.
const localGroup = "local::"

// HasLocalGroup reports whether one of the groups is that of a local manifest.
func HasLocalGroup(groups []string) bool {
	return slices.ContainsFunc(groups, func(group string) bool { return strings.HasPrefix(group, localGroup) })
}

// SplitGroups reads a list of groups, as an attribute or "repo init -g" gives it.
func SplitGroups(list string) []string { return strings.Fields(strings.ReplaceAll(list, ",", " ")) }

// DefaultGroups returns the groups that decide about an entry when the user has chosen none, without the platform's.
func DefaultGroups(entry convert.Entry) []string {
	if len(entry.DefaultGroups) > 0 {
		return slices.Clip(entry.DefaultGroups)
	}
	return []string{groupDefault}
}

// IsChosen reports whether repo syncs an entry for a list of groups. -GROUP leaves one out, and a later one wins.
func IsChosen(entry convert.Entry, chosen []string) bool {
	for _, word := range slices.Backward(chosen) {
		if group, leavesOut := strings.CutPrefix(word, "-"); slices.Contains(entry.Groups, group) {
			return !leavesOut
		}
	}
	return false
}

// allGroups returns the groups that the manifest gives a project, and those that repo adds.
func (p *project) allGroups() []string {
	groups := slices.Concat(p.groups, p.implied, []string{groupAll})
	if !slices.Contains(groups, notDefault) {
		groups = append(groups, groupDefault)
	}
	return groups
}
