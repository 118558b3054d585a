package merge

import (
	"bytes"
	"cmp"

	"github.com/scmproj/git-scmproj/internal/text/pinfile"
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

// Snapshot merges three snapshot files, each component's pin on its own. If one of them does not
// parse, the error is its *snapshot.Error and Data holds the whole of THIS and OTHER between
// conflict markers.
func Snapshot(base, this, other []byte, options Options) (SnapshotResult, error) {
	t, errThis := readSide("THIS", this)
	o, errOther := readSide("OTHER", other)
	b, errBase := readSide("BASE", base)
	if err := cmp.Or(errThis, errOther, errBase); err != nil {
		return SnapshotResult{Data: appendConflict(nil, string(this), string(other), "\n")}, err
	}
	options.Style = cmp.Or(options.Style, t.style, o.style)
	if b.style != "" && o.style != "" && b.style != o.style {
		options.Style = o.style
	}
	result := SnapshotResult{Data: make([]byte, 0, max(len(this), len(other)))}
	for len(t.pins)+len(o.pins) > 0 {
		name := cmp.Or(t.next(), o.next())
		if o.next() != "" && o.next() < name {
			name = o.next()
		}
		result.add(Conflict{name, b.take(name), t.take(name), o.take(name)}, options)
	}
	return result, nil
}

// add writes what the table and the policy give for one component's three pins.
func (r *SnapshotResult) add(c Conflict, options Options) {
	pin, unresolved := byTable(c)
	if unresolved && cmp.Or(options.Policy, meta.PolicyThis) == meta.PolicyThis {
		r.Settled, unresolved = append(r.Settled, c), false
	} else if unresolved {
		pin = options.descendant(c)
		unresolved = pin == ""
	}
	if (pin != "" || unresolved) && len(r.Data) > 0 && options.Style == snapshot.Spaced {
		r.Data = append(r.Data, '\n')
	}
	line := func(data []byte, id snapshot.Revision) []byte {
		return pinfile.Pin{Name: c.Name, ID: string(id)}.Append(data)
	}
	if r.Data = line(r.Data, pin); unresolved {
		r.Data = appendConflict(r.Data, string(line(nil, c.This)), string(line(nil, c.Other)), "\n")
		r.Unresolved = append(r.Unresolved, c)
	}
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

// A side holds the pins that are not merged yet, in order.
type side struct {
	pins []pinfile.Pin
	// style is "" if there are too few pins to show one.
	style snapshot.Style
}

func readSide(label string, data []byte) (*side, error) {
	pins, bad := pinfile.Parse(label, data)
	if bad != nil {
		return nil, (*snapshot.Error)(bad)
	}
	text, gaps := bytes.TrimSpace(data), len(pins)-1
	switch count := func(s string) int { return bytes.Count(text, []byte(s)) }; {
	case gaps < 1:
		return &side{pins, ""}, nil
	case count("\n") == 2*gaps && count("\n\n")+count("\n\r\n") == gaps:
		return &side{pins, snapshot.Spaced}, nil
	}
	return &side{pins, snapshot.Compact}, nil
}

// next returns the first name, or "" at the end.
func (s *side) next() string {
	if len(s.pins) == 0 {
		return ""
	}
	return s.pins[0].Name
}

// take returns the pin of name, or "", and passes over it and all before it.
func (s *side) take(name string) (id snapshot.Revision) {
	for ; len(s.pins) > 0 && s.pins[0].Name <= name; s.pins = s.pins[1:] {
		if s.pins[0].Name == name {
			id = snapshot.Revision(s.pins[0].ID)
		}
	}
	return id
}
