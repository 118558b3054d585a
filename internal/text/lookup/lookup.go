package lookup

import "slices"

// Set returns whether each value is among the items.
func Set[Item comparable](items []Item) map[Item]bool {
	return Keys(items, func(item Item) Item { return item })
}

// Keys returns whether some item has each key.
func Keys[Item any, Key comparable](items []Item, key func(Item) Key) map[Key]bool {
	keys := make(map[Key]bool, len(items))
	for _, item := range items {
		keys[key(item)] = true
	}
	return keys
}

// First returns the first item with each key.
func First[Item any, Key comparable](items []Item, key func(Item) Key) map[Key]Item {
	first := make(map[Key]Item, len(items))
	for _, item := range slices.Backward(items) {
		first[key(item)] = item
	}
	return first
}

// All returns the items with each key, in their order.
func All[Item any, Key comparable](items []Item, key func(Item) Key) map[Key][]Item {
	all := make(map[Key][]Item, len(items))
	for _, item := range items {
		k := key(item)
		all[k] = append(all[k], item)
	}
	return all
}

// Distinct returns the first item with each key, in their order.
func Distinct[Item any, Key comparable](items []Item, key func(Item) Key) []Item {
	seen, distinct := make(map[Key]bool, len(items)), items[:0:0]
	for _, item := range items {
		if k := key(item); !seen[k] {
			seen[k], distinct = true, append(distinct, item)
		}
	}
	return distinct
}
