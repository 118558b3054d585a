package convert

import (
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/text/spelling"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
	"github.com/scmproj/git-scmproj/meta"
)

// An Omission is something that one side says and the other cannot hold.
type Omission struct {
	At meta.Position
	// Component is empty for what concerns the whole manifest.
	Component string
	// What names the setting and the consequence. It is the same for each component with that setting.
	What string
}

// Omissions are kept in the order in which they were found.
type Omissions []Omission

// Add lists one more.
func (o *Omissions) Add(at meta.Position, component, what string) {
	*o = append(*o, Omission{At: at, Component: component, What: what})
}

// Grouped puts the omissions with the same text together.
func (o Omissions) Grouped() []Omissions {
	var groups []Omissions
	index := map[string]int{}
	for _, omission := range o {
		i, seen := index[omission.What]
		if !seen {
			i, index[omission.What] = len(groups), len(groups)
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], omission)
	}
	return groups
}

// Unknown lists a setting that the format does not have, with the one that it may be a misspelling of.
func (o *Omissions) Unknown(at meta.Position, component, key string, known []string) {
	what := vet.Quote(key) + ": not a known setting"
	if meant := spelling.Nearest(key, known); meant != "" {
		what += fmt.Sprintf("; did you mean %q?", meant)
	}
	o.Add(at, component, what)
}

// OtherKeys lists the keys of a YAML map that are not among known, and those that it gives twice.
func (o *Omissions) OtherKeys(node yamlfile.Node, component string, known ...string) {
	for _, value := range node.Children {
		if !slices.Contains(known, value.Key) {
			o.Unknown(value.At, component, value.Key, known)
		}
	}
	o.Repeated(node, component)
}

// Repeated lists the values of a YAML map that lose to a later one under the same key.
func (o *Omissions) Repeated(node yamlfile.Node, component string) {
	for _, value := range node.Shadowed {
		o.Add(value.At, component, vet.Quote(value.Key)+": given again further down, and the last one counts")
	}
}
