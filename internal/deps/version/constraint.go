package version

import "slices"

// A Constraint is a set of versions. The zero value admits them all.
//
// A version in a constraint stands for its series, by whole numbers: 3.0 covers 3.0.7, and 3.1 does
// not cover 3.10.
type Constraint struct {
	// choices are alternatives; every bound of one of them must hold.
	choices [][]bound
}

type operator uint8

const (
	equal operator = iota
	notEqual
	above
	atLeast
	below
	atMost
)

type bound struct {
	operator operator
	version  Version
	// depth is how many numbers name the series. With 0 the bound is about that one version.
	depth int
}

func newBound(op operator, v Version) bound {
	if !v.isPlain() {
		return bound{op, v, 0}
	}
	return bound{op, v, len(v.release)}
}

// Exactly admits v alone.
func Exactly(v Version) Constraint { return Constraint{[][]bound{{{equal, v, 0}}}} }

// SameMajor admits v and the later versions of its major, 0 included.
func SameMajor(v Version) Constraint { return upTo(v, 1) }

// upTo admits v and the later versions that share its first depth numbers.
func upTo(v Version, depth int) Constraint {
	return Constraint{[][]bound{{{atLeast, v, 0}, {atMost, v, depth}}}}
}

// Allows reports whether v is in the set.
func (c Constraint) Allows(v Version) bool {
	return c.holds(v, bound.allows)
}

// Tolerates reports whether v would do if later versions stayed compatible: it is not below all that
// the constraint allows, and "!=" does not exclude it.
func (c Constraint) Tolerates(v Version) bool {
	return c.holds(v, bound.tolerates)
}

func (c Constraint) holds(v Version, test func(bound, Version) bool) bool {
	if len(c.choices) == 0 {
		return true
	}
	return v.Known() && slices.ContainsFunc(c.choices, func(bounds []bound) bool {
		return !slices.ContainsFunc(bounds, func(b bound) bool { return !test(b, v) })
	})
}

// Only returns the version of a constraint that names just one, or one series.
func (c Constraint) Only() (Version, bool) {
	if len(c.choices) != 1 || len(c.choices[0]) != 1 || c.choices[0][0].operator != equal {
		return Version{}, false
	}
	return c.choices[0][0].version, true
}

func (b bound) allows(v Version) bool {
	switch b.operator {
	case equal:
		return b.place(v) == 0 && Compare(v, b.version) >= 0
	case notEqual:
		return b.place(v) != 0
	case above:
		return b.place(v) > 0
	case atLeast:
		return Compare(v, b.version) >= 0
	case below:
		return b.place(v) < 0
	default:
		return b.place(v) <= 0
	}
}

func (b bound) tolerates(v Version) bool {
	switch b.operator {
	case equal:
		return Compare(v, b.version) >= 0
	case below, atMost:
		return true
	default:
		return b.allows(v)
	}
}

// place says whether v comes before the bound's series, in it, or after it.
func (b bound) place(v Version) int {
	if b.depth == 0 {
		return Compare(v, b.version)
	}
	return compareNumbers(v.release, b.version.release, b.depth)
}
