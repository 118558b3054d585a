package state

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/exactjson"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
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
	data, err := d.readInventory()
	if err != nil {
		return nil, err
	}
	return d.parseInventory(data)
}

func (d Dir) readInventory() ([]byte, error) {
	data, err := os.ReadFile(d.Path(inventoryFile))
	if errors.Is(err, fs.ErrNotExist) {
		return []byte("{}"), nil
	}
	return data, err
}

func (d Dir) parseInventory(data []byte) (Inventory, error) {
	inventory := Inventory{}
	if err := exactjson.Unmarshal(data, &inventory); err != nil || !inventory.isValid() {
		return nil, refusal.New(d.Path(inventoryFile)+" is damaged", "delete that file; then this finds the components again: git scmproj checkout")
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

// Trees returns the inventory without its links and copies.
func (i Inventory) Trees() Inventory {
	trees := maps.Clone(i)
	maps.DeleteFunc(trees, func(_ string, item Item) bool { return !item.IsTree() })
	return trees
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

// TreeDirs returns a function that lists where a component has a tree: first as the inventory says, below the outermost
// root top, and then among the parked ones. Slots that cannot be listed are left out.
func (d Dir) TreeDirs(top string, inventory Inventory) func(ID) []string {
	placesOf := sync.OnceValue(func() map[ID][]string { return inventory.Trees().ByOwner() })
	parked := sync.OnceValues(func() (Slots, error) { return d.Slots(Parked) })
	return func(id ID) (dirs []string) {
		for _, place := range placesOf()[id] {
			dirs = append(dirs, relpath.OnDisk(top, place))
		}
		slots, _ := parked()
		for _, slot := range slots.Of(id) {
			dirs = append(dirs, d.SlotPath(slot))
		}
		return dirs
	}
}

// Links finds the inventory's links by their target. It reads the file each time, and parses each content once: a
// user's link above the components is asked about for every one of them. The zero Links is ready to use.
type Links struct {
	byContent parallel.Memo[string, map[string][]string]
}

// To returns the paths of the links to target.
func (l *Links) To(d Dir, target string) ([]string, error) {
	data, err := d.readInventory()
	if err != nil {
		return nil, err
	}
	byTarget, err := l.byContent.Get(string(data), func() (map[string][]string, error) {
		inventory, err := d.parseInventory(data)
		return lookup.All(slices.Collect(maps.Keys(inventory)), func(path string) string { return inventory[path].Link }), err
	})
	return byTarget[target], err
}
