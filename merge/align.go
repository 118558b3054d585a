package merge

import (
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/inifile"
)

// An id is what makes a section or a setting the same one on each side.
type id struct {
	word, name string
	repeat     int
}

func sectionIDs(sections []*inifile.Section) []id {
	ids := make([]id, len(sections))
	for i, section := range sections {
		if ids[i] = (id{word: strings.ToLower(section.Kind), name: section.Name}); ids[i].word == "subproject" {
			ids[i].word = "component"
		}
	}
	return ids
}

// entryIDs tells the lines of link and copy, which may repeat, apart by their source.
func entryIDs(entries []*inifile.Entry) []id {
	ids, seen := make([]id, len(entries)), map[id]int{}
	for i, entry := range entries {
		key := id{word: strings.ToLower(entry.Key)}
		if key.word == "link" || key.word == "copy" {
			source, _, _ := strings.Cut(entry.Value, "->")
			key.name = strings.TrimSpace(source)
		}
		ids[i] = id{key.word, key.name, seen[key]}
		seen[key]++
	}
	return ids
}

// align lines up the base, THIS and OTHER version of each item, in THIS's order. An item that only
// OTHER has follows its neighbour there, after whatever THIS added at the same place.
func align[T any](base, this, other []*T, identify func([]*T) []id) [][3]*T {
	thisIDs, otherIDs := identify(this), identify(other)
	inBase, inThis, inOther := byID(base, identify(base)), byID(this, thisIDs), byID(other, otherIDs)

	followers := map[id][][3]*T{}
	var neighbour id
	for i, key := range otherIDs {
		if inThis[key] != nil {
			neighbour = key
		} else {
			followers[neighbour] = append(followers[neighbour], [3]*T{inBase[key], nil, other[i]})
		}
	}
	rows := make([][3]*T, 0, len(this))
	pending := followers[id{}]
	for i, key := range thisIDs {
		if inOther[key] != nil {
			rows, pending = append(rows, pending...), followers[key]
		}
		rows = append(rows, [3]*T{inBase[key], this[i], inOther[key]})
	}
	return slices.Concat(rows, pending)
}

func byID[T any](items []*T, ids []id) map[id]*T {
	found := make(map[id]*T, len(items))
	for i, item := range items {
		found[ids[i]] = item
	}
	return found
}

func pointers[T any](items []T) []*T {
	each := make([]*T, len(items))
	for i := range items {
		each[i] = &items[i]
	}
	return each
}
