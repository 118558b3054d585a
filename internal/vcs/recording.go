package vcs

import (
	"bytes"
	"context"
	"maps"
	"slices"
)

// Recorder lets a commit, and the staging before it, be taken back and made again.
type Recorder interface {
	// Head says what the next commit would have as parents.
	Head(ctx context.Context) (Head, error)
	// Observe calls change, which stages or commits, and returns what that did, even if it failed.
	Observe(ctx context.Context, change func() error) (Recording, error)
	// Uncommit takes a tree from r.To back to r.From, and Recommit forward again. Each leaves alone
	// what the user has staged or edited since. Only Recommit writes files: those whose change was
	// discarded. If either was cut short, Uncommit finishes the way back. The caller has checked the Head.
	Uncommit(ctx context.Context, r Recording) error
	Recommit(ctx context.Context, r Recording) error
}

// A Head is what is checked out, with the other parents of a merge that is under way.
type Head struct {
	Position
	Merging []Revision `json:"merging,omitempty"`
}

// Equal reports whether two heads are the same.
func (h Head) Equal(other Head) bool {
	return h.Position == other.Position && slices.Equal(h.Merging, other.Merging)
}

// A Recording is what staging or committing did. It is stored in the journal.
type Recording struct {
	From Head `json:"from"`
	To   Head `json:"to"`
	// Entries are the changes to the index, by path, and Notes those to what a merge keeps beside it.
	Entries []Edit `json:"entries,omitempty"`
	Notes   []Edit `json:"notes,omitempty"`
	// Objects are what the entries name, and no commit holds.
	Objects []Revision `json:"objects,omitempty"`
}

// An Edit holds a value before and after, in the system's own form. An empty value is none. All are
// bytes, since JSON would mangle a path or a message that is not UTF-8.
type Edit struct {
	Name []byte `json:"name"`
	From []byte `json:"from,omitempty"`
	To   []byte `json:"to,omitempty"`
}

// Edits lists the names whose values differ, in order.
func Edits(from, to map[string][]byte) []Edit {
	names := slices.AppendSeq(slices.Collect(maps.Keys(from)), maps.Keys(to))
	slices.Sort(names)
	var edits []Edit
	for _, name := range slices.Compact(names) {
		if !bytes.Equal(from[name], to[name]) {
			edits = append(edits, Edit{Name: []byte(name), From: from[name], To: to[name]})
		}
	}
	return edits
}

// Reversed returns the recording of the way back.
func (r Recording) Reversed() Recording {
	back := func(edits []Edit) (reversed []Edit) {
		for _, edit := range edits {
			reversed = append(reversed, Edit{Name: edit.Name, From: edit.To, To: edit.From})
		}
		return reversed
	}
	return Recording{From: r.To, To: r.From, Entries: back(r.Entries), Notes: back(r.Notes), Objects: r.Objects}
}

// Commits reports whether a commit was made, and not only prepared.
func (r Recording) Commits() bool { return r.From.Revision != r.To.Revision }

// IsEmpty reports whether nothing changed.
func (r Recording) IsEmpty() bool { return r.From.Equal(r.To) && len(r.Entries)+len(r.Notes) == 0 }

// Needs lists the objects without which the recording cannot be played either way.
func (r Recording) Needs() []Revision {
	return slices.Concat([]Revision{r.From.Revision, r.To.Revision}, r.From.Merging, r.Objects)
}
