package state

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// A Slot is a place in the state directory that holds a whole tree or file. It has slashes.
type Slot string

// An Area is a directory of slots.
type Area string

// The areas.
const (
	// Staging holds clones that are not finished. Only they are ever deleted unseen.
	Staging Area = "staging"
	// Parked holds dropped components, and finished clones that are not in their place yet.
	Parked Area = "parked"
	// Transit holds trees for the moment that it takes to rearrange a workspace.
	Transit Area = "transit"
	// Saved holds edited files that --force or a conversion replaced.
	Saved Area = "saved"
	// Borrowed holds, for undo, the former .git of a tree whose history lay elsewhere until it was made self-contained.
	Borrowed Area = "borrowed"
	// Worktrees holds, for undo and redo, the worktrees that were removed.
	Worktrees Area = "removed-worktrees"
)

const longestLabel = 24

// NewSlot returns an unused slot for something of this component.
func NewSlot(area Area, id ID) Slot {
	return Slot(string(area) + "/" + slotKey(id) + "." + strings.ToLower(rand.Text()[:8]))
}

// slotKey starts with what a user can recognise, and ends in a hash that keeps components apart.
func slotKey(id ID) string {
	label := strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= '0' && r <= '9' {
			return r
		}
		return '-'
	}, strings.ToLower(path.Base(id.Name())))
	sum := sha256.Sum256([]byte(id))
	return label[:min(len(label), longestLabel)] + "-" + hex.EncodeToString(sum[:6])
}

// In reports whether the slot is in that area.
func (s Slot) In(area Area) bool { return strings.HasPrefix(string(s), string(area)+"/") }

// IsValid reports whether a slot that was read from a file lies right in one of the areas.
func (s Slot) IsValid() bool {
	area, name, _ := strings.Cut(string(s), "/")
	return slices.Contains([]Area{Staging, Parked, Transit, Saved, Borrowed, Worktrees}, Area(area)) && name != "." && filepath.IsLocal(name) && !strings.ContainsAny(name, `/\`)
}

// SlotPath returns the absolute path of what lies in a slot.
func (d Dir) SlotPath(slot Slot) string { return d.Path(string(slot)) }

// Slots are the slots of an area that are in use, grouped by component.
type Slots map[string][]Slot

// Of returns the slots that hold something of this component.
func (s Slots) Of(id ID) []Slot { return s[slotKey(id)] }

// All returns every slot, in order.
func (s Slots) All() []Slot {
	all := slices.Concat(slices.Collect(maps.Values(s))...)
	slices.Sort(all)
	return all
}

// Slots lists an area.
func (d Dir) Slots(area Area) (Slots, error) {
	entries, err := os.ReadDir(d.Path(string(area)))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	slots := Slots{}
	for _, entry := range entries {
		// A name with a further suffix is a copy between devices that was cut short.
		if key, suffix, ok := strings.Cut(entry.Name(), "."); ok && !strings.Contains(suffix, ".") {
			slots[key] = append(slots[key], Slot(string(area)+"/"+entry.Name()))
		}
	}
	return slots, nil
}
