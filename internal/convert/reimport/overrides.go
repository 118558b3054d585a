package reimport

import (
	"cmp"
	"slices"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/workspace/subsets"
	"github.com/scmproj/git-scmproj/meta"
)

// ownSubset holds the components that the user has chosen in a way that no subset of the project stands for.
const ownSubset = "chosen"

// overrides holds the settings of each section of a local file. An empty value restores a default.
type overrides map[meta.Section]values

// A member is an entry as the user has it, and its settings in the local file.
type member struct {
	convert.Entry
	local values
}

// overridesFor returns the local file that turns the project into the user's workspace.
func overridesFor(p Personal, project map[string]bool, names map[string]string) (overrides, error) {
	wanted, members := overrides{}, []member{}
	counterparts := pair(p.Shared, p.Entries)
	for i, entry := range p.Entries {
		shared, isShared := counterparts[i]
		name := names[shared.Name]
		if !isShared {
			name, entry.Personal = freeName(entry, project), true
			project[name] = true
		} else if !project[name] {
			continue
		}
		local, err := difference(shared, entry)
		if err != nil {
			return nil, err
		}
		wanted[meta.ComponentSection(name)], members = local, append(members, member{entry, local})
	}
	for _, removed := range p.Shared {
		if name := names[removed.Name]; project[name] && wanted[meta.ComponentSection(name)] == nil {
			wanted[meta.ComponentSection(name)] = leaveOut(removed)
		}
	}
	if words := choose(p, members); len(words) > 0 {
		wanted[workspaceSection] = values{keySubsets: meta.JoinList(words)}
	}
	return wanted, nil
}

// pair finds the shared entry that each of the user's stands for, by its index: the one at its path, or else of its name.
func pair(shared, own []convert.Entry) map[int]convert.Entry {
	pairs, isPaired := map[int]convert.Entry{}, map[string]bool{}
	for _, key := range []func(convert.Entry) string{
		func(e convert.Entry) string { return e.Path },
		func(e convert.Entry) string { return e.ForeignName },
	} {
		free := map[string]convert.Entry{}
		for _, entry := range slices.Backward(shared) {
			if !isPaired[entry.Name] {
				free[key(entry)] = entry
			}
		}
		for i, entry := range own {
			if other, found := free[key(entry)]; found && !isPaired[other.Name] && pairs[i].Name == "" {
				pairs[i], isPaired[other.Name] = other, true
			}
		}
	}
	return pairs
}

func freeName(entry convert.Entry, taken map[string]bool) string {
	if taken[entry.Name] {
		return vet.UsableName(entry.ForeignName + "@" + entry.Path)
	}
	return entry.Name
}

// difference returns the settings that make own of shared, which is empty for a personal component.
func difference(shared, own convert.Entry) (local values, err error) {
	theirs := values{}
	if shared.Name != "" {
		if theirs, err = valuesOf(shared); err != nil {
			return nil, err
		}
	}
	mine, err := valuesOf(own)
	local = values{}
	for _, key := range importedKeys() {
		if mine[key] != theirs[key] {
			local[key] = mine[key]
		}
	}
	// Only a revision or a branch in the local file keeps the user's commit out of the team's snapshot.
	switch {
	case mine[keyURL] == theirs[keyURL] && own.Target() == shared.Target() && (own.Pin == "" || !own.HasLocalRevision):
	case own.Pin != "":
		local[keyRevision] = string(own.Pin)
	default:
		local[keyBranch] = cmp.Or(own.Branch, "HEAD")
	}
	return local, err
}

// leaveOut also frees the places of a component's links and copies, which another may take.
func leaveOut(entry convert.Entry) values {
	local := values{keySkip: "true"}
	if len(entry.Links) > 0 {
		local[keyLink] = ""
	}
	if len(entry.Copies) > 0 {
		local[keyCopy] = ""
	}
	return local
}

// choose returns the workspace's subsets, and gives a setting to each member about which those would be wrong.
// Subsets are preferred where they are enough, as they also hold for the components that a later pull brings.
func choose(p Personal, members []member) []string {
	components := make([]meta.Component, len(members))
	for i := range members {
		components[i] = members[i].Component
	}
	choice := subsets.Choice{Known: subsets.Of(components)}
	choice.Words = slices.DeleteFunc(slices.Clone(p.Subsets), func(word string) bool { return !choice.Knows(word) })
	if choice.OnlyLeavesOut() && slices.ContainsFunc(members, func(m member) bool { return !m.Personal && p.Wants(m.Entry) }) {
		// The user's list does not start from the usual components, so neither may this one.
		choice.Words = append(choice.Words, ownSubset)
	} else if slices.Equal(choice.Words, []string{subsets.Default}) {
		choice.Words = nil
	}
	words := choice.Words
	for _, m := range members {
		usual := m.Component
		usual.Optional = false
		switch isWanted := p.Wants(m.Entry); {
		case isWanted == choice.Has(&m.Component):
		case !isWanted:
			m.local[keySkip] = "true"
		case choice.Has(&usual):
			m.local[keyOptional] = "false"
		default:
			m.local[keySubsets] = meta.JoinList(append(slices.Clip(m.Subsets), ownSubset))
			words = withOwnSubset(choice)
		}
	}
	return words
}

func withOwnSubset(choice subsets.Choice) []string {
	words := choice.Words
	if choice.OnlyLeavesOut() {
		words = append([]string{subsets.Default}, words...)
	}
	return convert.Union(slices.Clip(words), []string{ownSubset})
}
