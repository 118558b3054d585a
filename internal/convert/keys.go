package convert

import (
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/text/spelling"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
	"github.com/scmproj/git-scmproj/meta"
)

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
