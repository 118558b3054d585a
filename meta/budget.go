package meta

// A budget bounds the memory and time that defaults, templates and lists can multiply a file into.
type budget struct{ spent int }

const (
	maxSpent = 64 << 20
	// itemCost is about what one list item or variable takes beside its text.
	itemCost = 64
)

func (b *budget) spend(n int, at Position) error {
	if b.spent += n; b.spent > maxSpent {
		return problemf(at, "", "the project's defaults, variables and lists expand past the limit of %d MiB", maxSpent>>20)
	}
	return nil
}
