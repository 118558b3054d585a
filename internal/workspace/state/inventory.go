package state

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/exactjson"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// An Inventory lists what the tool has put in a workspace, by path from the outermost root. It is how
// a checkout knows where a component was before its path changed, and which ones were dropped.
type Inventory map[string]Item

// An Item is a component's tree, or a link or copy that a component asked for. The zero Item is none.
type Item struct {
	Owner ID `json:"owner"`
	// Link is the target of a link, and Copy the SHA-256 of a copy as it was written.
	Link string `json:"link,omitempty"`
	Copy string `json:"copy,omitempty"`
}

// IsTree reports whether the item is a component's tree.
func (i Item) IsTree() bool { return i.Owner != "" && i.Link == "" && i.Copy == "" }

const inventoryFile = "inventory.json"

// Inventory reads the inventory. A workspace that has none yet has an empty one.
func (d Dir) Inventory() (Inventory, error) {
	return d.parseInventory(os.ReadFile(d.Path(inventoryFile)))
}

// parseInventory takes the outcome of reading the file.
func (d Dir) parseInventory(data []byte, err error) (Inventory, error) {
	inventory := Inventory{}
	if errors.Is(err, fs.ErrNotExist) {
		return inventory, nil
	}
	if err != nil {
		return nil, err
	}
	if err := exactjson.Unmarshal(data, &inventory); err != nil || !inventory.isValid() {
		return nil, refusal.New(fmt.Sprintf("%s is damaged", d.Path(inventoryFile)),
			"delete that file; then this finds the components again: git scmproj checkout")
	}
	return inventory, nil
}

func (i Inventory) isValid() bool {
	for place := range i {
		if !IsPlace(place) {
			return false
		}
	}
	return i != nil
}

// IsPlace reports whether a stored path, from the outermost root, stays in the working trees: it
// leads neither out, nor into a repository's own files or the state directory.
func IsPlace(place string) bool {
	return vet.StaysInTree(place) && !vet.Within(place, LoosePath)
}

// With returns a copy that has these items, and lacks the paths whose item is zero.
func (i Inventory) With(changes Inventory) Inventory {
	changed := make(Inventory, len(i))
	maps.Copy(changed, i)
	for path, item := range changes {
		if item == (Item{}) {
			delete(changed, path)
		} else {
			changed[path] = item
		}
	}
	return changed
}

// ByOwner returns the paths of each component's items, in order.
func (i Inventory) ByOwner() map[ID][]string {
	return lookup.All(slices.Sorted(maps.Keys(i)), func(path string) ID { return i[path].Owner })
}

// ChangeInventory stores the inventory With these changes.
func (d Dir) ChangeInventory(changes Inventory) error {
	inventory, err := d.Inventory()
	if err != nil {
		return err
	}
	data, err := exactjson.Marshal(inventory.With(changes))
	if err != nil {
		return err
	}
	return d.door().ReplaceDurably(inventoryFile, data, 0o666)
}

// Links finds the inventory's links by their target. It parses the file anew only when its bytes have changed, as a link
// of the user's above the components is asked about for each of them. The zero value is ready to use.
type Links struct {
	mu       sync.Mutex
	text     []byte
	byTarget map[string][]string
}

// To returns the paths of the links to target.
func (l *Links) To(d Dir, target string) ([]string, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if text, err := os.ReadFile(d.Path(inventoryFile)); err != nil || l.text == nil || !bytes.Equal(text, l.text) {
		inventory, err := d.parseInventory(text, err)
		if err != nil {
			return nil, err
		}
		l.text, l.byTarget = text, lookup.All(slices.Collect(maps.Keys(inventory)), func(path string) string { return inventory[path].Link })
	}
	return l.byTarget[target], nil
}
