package solver

import (
	"iter"
	"math/bits"
)

// A Set holds versions of one package, each by its place in the package's list.
//
// Inside the solver it may also hold "absent", for a package that is not in the solution. That is
// bit 0, and version i is bit i+1. Most packages fit in low, so most sets allocate nothing.
type Set struct {
	low  uint64
	high []uint64
}

const wordSize = 64

// absent is the place of "not in the solution".
const absent = -1

// SetOf returns the versions below count for which has is true.
func SetOf(count int, has func(version int) bool) Set {
	var s Set
	for version := range count {
		if has(version) {
			s.add(version)
		}
	}
	return s
}

func single(version int) Set {
	var s Set
	s.add(version)
	return s
}

// add must only be used on a set that is being built, since copies share their high words.
func (s *Set) add(version int) {
	word, bit := (version+1)/wordSize, uint64(1)<<((version+1)%wordSize)
	if word == 0 {
		s.low |= bit
		return
	}
	for len(s.high) < word {
		s.high = append(s.high, 0)
	}
	s.high[word-1] |= bit
}

// Has reports whether version is in the set.
func (s Set) Has(version int) bool {
	word := s.low
	if version+1 >= wordSize {
		word = s.word((version+1)/wordSize - 1)
	}
	return word&(1<<((version+1)%wordSize)) != 0
}

func (s Set) word(i int) uint64 {
	if i < len(s.high) {
		return s.high[i]
	}
	return 0
}

func (s Set) and(t Set) Set {
	return Set{s.low & t.low, combine(s, t, func(a, b uint64) uint64 { return a & b })}
}

func (s Set) or(t Set) Set {
	return Set{s.low | t.low, combine(s, t, func(a, b uint64) uint64 { return a | b })}
}

func (s Set) without(t Set) Set {
	return Set{s.low &^ t.low, combine(s, t, func(a, b uint64) uint64 { return a &^ b })}
}

func combine(s, t Set, op func(a, b uint64) uint64) []uint64 {
	if len(s.high)+len(t.high) == 0 {
		return nil
	}
	high := make([]uint64, max(len(s.high), len(t.high)))
	for i := range high {
		high[i] = op(s.word(i), t.word(i))
	}
	return high
}

func (s Set) within(t Set) bool {
	if s.low&^t.low != 0 {
		return false
	}
	for i, word := range s.high {
		if word&^t.word(i) != 0 {
			return false
		}
	}
	return true
}

func (s Set) meets(t Set) bool {
	if s.low&t.low != 0 {
		return true
	}
	for i, word := range s.high {
		if word&t.word(i) != 0 {
			return true
		}
	}
	return false
}

func (s Set) isEmpty() bool { return s.within(Set{}) }

func (s Set) equal(t Set) bool { return s.within(t) && t.within(s) }

// all yields the versions, most wanted first.
func (s Set) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range len(s.high) + 1 {
			word := s.low &^ 1
			if i > 0 {
				word = s.high[i-1]
			}
			for ; word != 0; word &= word - 1 {
				if !yield(i*wordSize + bits.TrailingZeros64(word) - 1) {
					return
				}
			}
		}
	}
}

// best returns the most wanted version, or absent.
func (s Set) best() int {
	for version := range s.all() {
		return version
	}
	return absent
}
