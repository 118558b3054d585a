package merge

import (
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/snapshot"
)

// A Conflict is a component whose pin the two sides changed differently. An absent pin is "".
type Conflict struct {
	Name              string
	Base, This, Other snapshot.Revision
}

// Kept returns the pin that the default policy keeps: THIS's, unless OTHER deleted the component.
func (c Conflict) Kept() snapshot.Revision {
	if c.Other == "" {
		return ""
	}
	return c.This
}

// Dropped returns the pin that the default policy gives up. It is never "".
func (c Conflict) Dropped() snapshot.Revision {
	if c.Other == "" {
		return c.This
	}
	return c.Other
}

// Pins merges each component's pin on its own: a change by one side is taken, and a conflict gets
// what Conflict.Kept says. The conflicts are sorted by name.
func Pins(base, this, other snapshot.Pins) (snapshot.Pins, []Conflict) {
	merged := make(snapshot.Pins, max(len(this), len(other)))
	var conflicts []Conflict
	take := func(c Conflict) {
		var pin snapshot.Revision
		switch {
		case c.This == c.Other: // they agree, on absence too
			pin = c.This
		case c.This == c.Base: // only OTHER changed, added or deleted it
			pin = c.Other
		case c.Other == c.Base: // only THIS did
			pin = c.This
		default:
			pin, conflicts = c.Kept(), append(conflicts, c)
		}
		if pin != "" {
			merged[c.Name] = pin
		}
	}
	for name, pin := range this {
		take(Conflict{name, base[name], pin, other[name]})
	}
	for name, pin := range other {
		if _, seen := this[name]; !seen {
			take(Conflict{name, base[name], "", pin})
		}
	}
	slices.SortFunc(conflicts, func(a, b Conflict) int { return strings.Compare(a.Name, b.Name) })
	return merged, conflicts
}
