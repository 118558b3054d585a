package version

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A stage is how far a version is from its release, in rising order.
type stage uint8

const (
	alpha stage = iota
	beta
	candidate
	releaseCandidate
	final
)

// The values of post and dev in a version that has no such part. They sort where PEP 386 puts it.
const (
	noPost = -1
	noDev  = math.MaxInt
)

// A Version is N[.N]…[{a|b|c|rc}N[.N]…][.postN][.devN]. The zero value is no version at all.
type Version struct {
	text      string
	release   []int
	stage     stage
	step      []int
	post, dev int
}

// Parse reads a version, with or without a leading "v". It also takes the spellings of semantic
// versioning: 1.2.0-rc.1, 1.2.0-beta and 1.2.0+build.
func Parse(text string) (Version, error) {
	plain := text
	if strings.HasPrefix(text, "v") || strings.HasPrefix(text, "V") {
		plain = text[1:]
	}
	rest, _, _ := strings.Cut(strings.ToLower(plain), "+")
	s := scanner{rest}
	v := Version{text: plain, release: s.numbers(), stage: final, post: noPost, dev: noDev}
	for _, name := range [...]struct {
		word  string
		stage stage
	}{{"alpha", alpha}, {"beta", beta}, {"preview", candidate}, {"pre", candidate}, {"rc", releaseCandidate}, {"a", alpha}, {"b", beta}, {"c", candidate}} {
		if s.word(name.word) {
			v.stage, v.step = name.stage, s.numbers()
			break
		}
	}
	if s.word("post") {
		v.post, _ = s.number()
	}
	if s.word("dev") || s.word("snapshot") {
		v.dev, _ = s.number()
	}
	if len(v.release) == 0 || s.rest != "" || !isDigit(plain[len(plain)-1]) && !isLetter(plain[len(plain)-1]) {
		return Version{}, fmt.Errorf("%q is not a version, such as 1.2, 1.2.3 or 2.0rc1", text)
	}
	return v, nil
}

// ParseTriple reads a version that must be exactly a.b.c, as Mason and newt write them.
func ParseTriple(text string) (Version, error) {
	s := scanner{text}
	if len(s.numbers()) != 3 || s.rest != "" {
		return Version{}, fmt.Errorf("%q is not a version of the form a.b.c, such as 1.2.0", text)
	}
	return Parse(text)
}

// String returns the version as it was written, without a leading "v".
func (v Version) String() string { return v.text }

// Known reports whether v is a version and not the zero value.
func (v Version) Known() bool { return len(v.release) > 0 }

// IsPrerelease reports whether v is an alpha, beta, candidate or development version.
func (v Version) IsPrerelease() bool { return v.Known() && (v.stage != final || v.dev != noDev) }

// Part returns the major (0), minor (1) or a later number of the release; one not written is 0.
func (v Version) Part(i int) int { return at(v.release, i) }

// Equal reports whether v and w are one version, as 1.2 and 1.2.0 are.
func (v Version) Equal(w Version) bool { return Compare(v, w) == 0 }

// Compare orders versions from oldest to newest. The zero value comes first.
func Compare(a, b Version) int {
	if !a.Known() || !b.Known() {
		return cmp.Compare(len(a.release), len(b.release))
	}
	if order := compareNumbers(a.release, b.release, max(len(a.release), len(b.release))); order != 0 {
		return order
	}
	return cmp.Or(
		cmp.Compare(a.stage, b.stage),
		slices.Compare(a.step, b.step),
		cmp.Compare(a.post, b.post),
		cmp.Compare(a.dev, b.dev),
	)
}

// isPlain reports whether v is only numbers.
func (v Version) isPlain() bool { return !v.IsPrerelease() && v.post == noPost }

// compareNumbers compares the first n numbers.
func compareNumbers(a, b []int, n int) int {
	for i := range n {
		if order := cmp.Compare(at(a, i), at(b, i)); order != 0 {
			return order
		}
	}
	return 0
}

func at(numbers []int, i int) int {
	if i < len(numbers) {
		return numbers[i]
	}
	return 0
}

// A scanner consumes the parts of a version from the left.
type scanner struct{ rest string }

func (s *scanner) number() (int, bool) {
	end := 0
	for end < len(s.rest) && isDigit(s.rest[end]) {
		end++
	}
	n, err := strconv.Atoi(s.rest[:end])
	if err != nil {
		return 0, false
	}
	s.rest = s.rest[end:]
	return n, true
}

func (s *scanner) numbers() []int {
	var all []int
	for {
		n, ok := s.number()
		if !ok {
			return all
		}
		all = append(all, n)
		if len(s.rest) < 2 || s.rest[0] != '.' || !isDigit(s.rest[1]) {
			return all
		}
		s.rest = s.rest[1:]
	}
}

// word consumes word, the separator before it, and one that stands between it and a number.
func (s *scanner) word(word string) bool {
	rest, ok := strings.CutPrefix(trimSeparator(s.rest), word)
	if !ok {
		return false
	}
	if next := trimSeparator(rest); next != "" && isDigit(next[0]) {
		rest = next
	}
	s.rest = rest
	return true
}

func trimSeparator(text string) string {
	if text != "" && strings.IndexByte(".-_", text[0]) >= 0 {
		return text[1:]
	}
	return text
}

func isDigit(c byte) bool  { return c >= '0' && c <= '9' }
func isLetter(c byte) bool { return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' }
