package subsets

import (
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/meta"
)

// The subsets that every project has.
const (
	All = "all"
	// Default is every component that is not optional, unless the project gives the name a meaning.
	Default = "default"
)

// Cut returns the subset that a word of a list names, and whether the word leaves it out, as -NAME does.
func Cut(word string) (name string, leavesOut bool) { return strings.CutPrefix(word, "-") }

// Of lists the subsets that some of the components are in, in order.
func Of(components []meta.Component) []string {
	names := map[string]bool{}
	for i := range components {
		for _, name := range components[i].Subsets {
			names[name] = true
		}
	}
	return slices.Sorted(maps.Keys(names))
}

// A Choice is a list of words, in a project that has the subsets Known, in order.
type Choice struct {
	Words, Known []string
}

// Knows reports whether a word names a subset of the project.
func (c Choice) Knows(word string) bool {
	name, _ := Cut(word)
	return name == All || name == Default || c.defines(name)
}

func (c Choice) defines(name string) bool {
	_, isKnown := slices.BinarySearch(c.Known, name)
	return isKnown
}

// OnlyLeavesOut reports whether no word brings components in. The list then starts from the usual ones.
func (c Choice) OnlyLeavesOut() bool {
	return !slices.ContainsFunc(c.Words, func(word string) bool {
		_, leavesOut := Cut(word)
		return !leavesOut
	})
}

// Has reports whether a component is chosen. The last word that concerns it decides.
func (c Choice) Has(component *meta.Component) bool {
	for _, word := range slices.Backward(c.Words) {
		name, leavesOut := Cut(word)
		if name == All || slices.Contains(component.Subsets, name) || name == Default && !component.Optional && !c.defines(Default) {
			return !leavesOut
		}
	}
	return !component.Optional && (c.OnlyLeavesOut() || component.Personal && len(component.Subsets) == 0)
}
