package workspace

// Named holds the components that a command was given. It tells without a search whether another lies above
// or below one of them.
type Named struct {
	isNamed, isOnTheWay map[ID]bool
}

// NewNamed indexes the IDs.
func NewNamed(ids []ID) Named {
	n := Named{isNamed: map[ID]bool{}, isOnTheWay: map[ID]bool{}}
	for _, id := range ids {
		n.isNamed[id] = true
		for ; !n.isOnTheWay[id]; id = id.Parent() {
			n.isOnTheWay[id] = true
		}
	}
	return n
}

// Has reports whether id is one of them.
func (n Named) Has(id ID) bool { return n.isNamed[id] }

// Covers reports whether id is one of them, or lies below one.
func (n Named) Covers(id ID) bool {
	for id != "" && !n.isNamed[id] {
		id = id.Parent()
	}
	return n.isNamed[id]
}

// LiesIn reports whether one of them is id, or lies below it.
func (n Named) LiesIn(id ID) bool { return n.isOnTheWay[id] }
