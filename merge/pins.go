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

// byTable merges the three pins of one component, whether or not they are in conflict.
func byTable(c Conflict) (pin snapshot.Revision, isConflict bool) {
	switch {
	case c.This == c.Other: // they agree, on absence too
		return c.This, false
	case c.This == c.Base: // only OTHER changed, added or deleted it
		return c.Other, false
	case c.Other == c.Base: // only THIS did
		return c.This, false
	}
	return c.Kept(), true
}

// Pins is Snapshot under the default policy, for pins that have been read. The conflicts are sorted by name.
func Pins(base, this, other snapshot.Pins) (merged snapshot.Pins, conflicts []Conflict) {
	merged = make(snapshot.Pins, max(len(this), len(other)))
	add := func(name string) {
		c := Conflict{name, base[name], this[name], other[name]}
		pin, isConflict := byTable(c)
		if pin != "" {
			merged[name] = pin
		}
		if isConflict {
			conflicts = append(conflicts, c)
		}
	}
	for name := range this {
		add(name)
	}
	for name := range other {
		if _, added := this[name]; !added {
			add(name)
		}
	}
	slices.SortFunc(conflicts, func(a, b Conflict) int { return strings.Compare(a.Name, b.Name) })
	return merged, conflicts
}
