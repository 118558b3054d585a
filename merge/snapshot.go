package merge

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// Options say how two snapshots are merged. The zero value gives the default policy.
type Options struct {
	// Policy says what becomes of a conflict.
	Policy meta.MergePolicy
	// Style is the project's snapshot style. If it is "", the result is laid out like THIS.
	Style snapshot.Style
	// Descends, for meta.PolicyAncestry, reports whether the component's repository shows that
	// descendant descends from ancestor.
	Descends func(component string, descendant, ancestor snapshot.Revision) bool
}

// A SnapshotResult is a merged snapshot.
type SnapshotResult struct {
	Data []byte
	// Settled lists the conflicts in which meta.PolicyThis dropped a pin.
	Settled []Conflict
	// Unresolved lists the conflicts that Data shows between conflict markers.
	Unresolved []Conflict
}

// Snapshot merges three snapshot files. If one of them does not parse, the error is its
// *snapshot.Error and Data holds the whole of THIS and OTHER between conflict markers.
func Snapshot(base, this, other []byte, options Options) (SnapshotResult, error) {
	sides := [...]side{{label: "BASE", data: base}, {label: "THIS", data: this}, {label: "OTHER", data: other}}
	var parsing sync.WaitGroup
	for i := range sides {
		parsing.Go(func() { sides[i].pins, sides[i].err = snapshot.Parse(sides[i].label, sides[i].data) })
	}
	parsing.Wait()
	if err := cmp.Or(sides[1].err, sides[2].err, sides[0].err); err != nil {
		return SnapshotResult{Data: appendConflict(nil, string(this), string(other), "\n")}, err
	}
	style := cmp.Or(options.Style, sides[1].style(), sides[2].style())
	if was, is := sides[0].style(), sides[2].style(); was != "" && is != "" && was != is {
		style = is
	}

	pins, conflicts := Pins(sides[0].pins, sides[1].pins, sides[2].pins)
	if cmp.Or(options.Policy, meta.PolicyThis) == meta.PolicyThis {
		return SnapshotResult{Data: snapshot.Format(pins, style), Settled: conflicts}, nil
	}
	var unresolved []Conflict
	for _, c := range conflicts {
		if pins[c.Name] = options.descendant(c); pins[c.Name] == "" {
			unresolved = append(unresolved, c)
		}
	}
	return SnapshotResult{Data: formatWithMarkers(pins, unresolved, style), Unresolved: unresolved}, nil
}

// descendant returns the one of the two pins that contains the other, or "".
func (o Options) descendant(c Conflict) snapshot.Revision {
	switch {
	case o.Policy != meta.PolicyAncestry || o.Descends == nil || c.This == "" || c.Other == "":
		return ""
	case o.Descends(c.Name, c.This, c.Other):
		return c.This
	case o.Descends(c.Name, c.Other, c.This):
		return c.Other
	}
	return ""
}

type side struct {
	label string
	data  []byte
	pins  snapshot.Pins
	err   error
}

// style tells the layout of a snapshot, or is "" if it has too few pins to show one.
func (s side) style() snapshot.Style {
	if len(s.pins) < 2 {
		return ""
	}
	text := bytes.TrimSpace(s.data)
	if gaps := len(s.pins) - 1; bytes.Count(text, []byte("\n")) == 2*gaps &&
		bytes.Count(text, []byte("\n\n"))+bytes.Count(text, []byte("\n\r\n")) == gaps {
		return snapshot.Spaced
	}
	return snapshot.Compact
}

// formatWithMarkers writes pins, and the sorted conflicts in the place of those that are "".
func formatWithMarkers(pins snapshot.Pins, conflicts []Conflict, style snapshot.Style) []byte {
	line := func(name string, pin snapshot.Revision) string {
		if pin == "" {
			return ""
		}
		return name + " = " + string(pin) + "\n"
	}
	data := []byte{}
	for i, name := range slices.Sorted(maps.Keys(pins)) {
		if i > 0 && style == snapshot.Spaced {
			data = append(data, '\n')
		}
		if pin := pins[name]; pin != "" {
			data = append(data, line(name, pin)...)
			continue
		}
		data = appendConflict(data, line(name, conflicts[0].This), line(name, conflicts[0].Other), "\n")
		conflicts = conflicts[1:]
	}
	return data
}
