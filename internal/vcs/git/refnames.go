package git

import (
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

func followsDefault(from vcs.Source) bool {
	return from.Branch == "" || vcs.MeansDefault(from.Branch)
}

// meanings lists the refs of a remote that name may stand for to git fetch, the likelier first.
func meanings(name string) []string {
	switch {
	case vcs.MeansDefault(name):
		return []string{"HEAD"}
	case strings.HasPrefix(name, "refs/"):
		return []string{name}
	case strings.HasPrefix(name, "heads/"), strings.HasPrefix(name, "tags/"):
		// A branch or tag may also have such a name.
		return []string{"refs/" + name, branchRefs + name, tagRefs + name}
	case strings.Contains(name, "/"):
		return []string{branchRefs + name, tagRefs + name, "refs/" + name, remoteRefs + name}
	default:
		return []string{branchRefs + name, tagRefs + name, "refs/" + name}
	}
}

// firstMeaning returns the likeliest meaning of name that refs has below prefix, or "".
func firstMeaning(name, prefix string, refs map[string]vcs.Revision) string {
	for _, ref := range meanings(name) {
		if strings.HasPrefix(ref, prefix) && refs[ref] != "" {
			return ref
		}
	}
	return ""
}

// branchMeanings returns the names of the branches among the meanings of name.
func branchMeanings(name string) (branches []string) {
	for _, ref := range meanings(name) {
		if branch, isBranch := strings.CutPrefix(ref, branchRefs); isBranch && branch != "" {
			branches = append(branches, branch)
		}
	}
	return branches
}

// looksLikeID reports whether name may be a commit's id, in full or abbreviated.
func looksLikeID(name string) bool {
	const shortest = 4
	return len(name) >= shortest && strings.Trim(strings.ToLower(name), "0123456789abcdef") == ""
}

// asID spells spec as git does an id. IsGit then tells whether it is one.
func asID(spec string) vcs.Revision { return vcs.Revision(strings.ToLower(spec)) }

// clashesWithRef reports whether name cannot be made, because it would lie above or below one of refs.
func clashesWithRef(name string, refs map[string]vcs.Revision) bool {
	return refs[name] == "" && len(Clashing(name, refs)) > 0
}

// Clashing lists, in order, the refs that lie above or below name.
func Clashing(name string, refs map[string]vcs.Revision) (clashing []string) {
	for other := range refs {
		if isBelow(other, name) || isBelow(name, other) {
			clashing = append(clashing, other)
		}
	}
	slices.Sort(clashing)
	return clashing
}
