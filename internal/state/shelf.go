package state

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io/fs"
	"os"
	"path"
	"strings"
)

// A Shelf is a place in the state directory that holds a whole tree or file. It has slashes.
type Shelf string

// An Area is a directory of shelves.
type Area string

// The areas.
const (
	// Staging holds clones that are not finished. Only they are ever deleted unseen.
	Staging Area = "staging"
	// Parked holds dropped components, and finished clones that are not in their place yet.
	Parked Area = "parked"
	// Transit holds trees for the moment that it takes to rearrange a workspace.
	Transit Area = "transit"
	// Saved holds edited copies that --force replaced.
	Saved Area = "saved"
)

const longestLabel = 24

// NewShelf returns an unused shelf for something of this component.
func NewShelf(area Area, id ID) Shelf {
	return Shelf(string(area) + "/" + shelfKey(id) + "." + strings.ToLower(rand.Text()[:8]))
}

// shelfKey starts with what a user can recognise, and ends in a hash that keeps components apart.
func shelfKey(id ID) string {
	label := strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= '0' && r <= '9' {
			return r
		}
		return '-'
	}, strings.ToLower(path.Base(id.Name())))
	sum := sha256.Sum256([]byte(id))
	return label[:min(len(label), longestLabel)] + "-" + hex.EncodeToString(sum[:6])
}

// In reports whether the shelf is in that area.
func (s Shelf) In(area Area) bool { return strings.HasPrefix(string(s), string(area)+"/") }

// Holding returns the absolute path of what lies on a shelf.
func (d Dir) Holding(shelf Shelf) string { return d.Path(string(shelf)) }

// Shelves are the shelves of an area that are in use, grouped by component.
type Shelves map[string][]Shelf

// Of returns the shelves that hold something of this component.
func (s Shelves) Of(id ID) []Shelf { return s[shelfKey(id)] }

// Shelves lists an area.
func (d Dir) Shelves(area Area) (Shelves, error) {
	entries, err := os.ReadDir(d.Path(string(area)))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	shelves := Shelves{}
	for _, entry := range entries {
		// A name with a further suffix is a copy between devices that was cut short.
		if key, suffix, ok := strings.Cut(entry.Name(), "."); ok && !strings.Contains(suffix, ".") {
			shelves[key] = append(shelves[key], Shelf(string(area)+"/"+entry.Name()))
		}
	}
	return shelves, nil
}
