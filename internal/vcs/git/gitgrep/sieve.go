package gitgrep

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"os"
	"runtime"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	// longestNeedle is where a literal is cut, and so how far the pieces of a file must overlap.
	longestNeedle = 32
	// maxNeedles is where a pass over the text for each costs more than git does.
	maxNeedles = 32
	// caseBit tells the cases of an ASCII letter apart.
	caseBit = 0x20
)

// A Sieve tells the texts that may match from those that cannot.
type Sieve struct {
	// exact needles are looked for in the text as it is, and folded ones after fold.
	exact, folded []needle
}

// NewSieve returns nil if any text may match, as far as it can tell.
func NewSieve(patterns []string, syntax Syntax, ignoreCase bool) *Sieve {
	// git reads each line as a pattern.
	all := strings.Join(patterns, "\n")
	if !isReadAsBytes(all, ignoreCase) {
		return nil
	}
	var texts []string
	for pattern := range strings.SplitSeq(all, "\n") {
		found := literals(pattern, syntax, ignoreCase)
		if texts = append(texts, found...); found == nil || len(texts) > maxNeedles {
			return nil
		}
	}
	s := &Sieve{}
	for _, text := range texts {
		wanted := []byte(text[:min(len(text), longestNeedle)])
		if ignoreCase {
			s.folded = append(s.folded, newNeedle(fold(wanted, wanted)))
		} else {
			s.exact = append(s.exact, newNeedle(wanted))
		}
	}
	for _, twin := range foreignTwins() {
		if slices.ContainsFunc(s.folded, func(n needle) bool { return bytes.Contains(n.text, []byte(twin.ascii)) }) {
			s.exact = append(s.exact, newNeedle([]byte(twin.other)))
		}
	}
	return s
}

// A twin is a letter beyond ASCII that may count as another case of one within.
type twin struct{ ascii, other string }

// foreignTwins are the dotted capital I, the dotless i, the Kelvin sign and the long s.
func foreignTwins() [4]twin {
	return [...]twin{{"i", "\u0130"}, {"i", "\u0131"}, {"k", "\u212a"}, {"s", "\u017f"}}
}

// isReadAsBytes is false where git may take the patterns' bytes for other characters than we do.
func isReadAsBytes(patterns string, ignoreCase bool) bool {
	if !strings.ContainsFunc(patterns, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return isLocaleUsual() || !ignoreCase
	}
	// On macOS git composes the accents in its arguments.
	return isLocaleUsual() && utf8.ValidString(patterns) && runtime.GOOS != "darwin"
}

// isLocaleUsual reports whether text is read as ASCII or as UTF-8.
func isLocaleUsual() bool {
	name := locale()
	return name == "c" || name == "posix" || strings.Contains(name, "utf-8") || strings.Contains(name, "utf8")
}

func locale() string {
	return strings.ToLower(cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_CTYPE"), os.Getenv("LANG"), "c"))
}

// passes reports whether text may match. It overwrites scratch, which is no shorter.
func (s *Sieve) passes(text, scratch []byte) bool {
	return holdsAny(text, s.exact) || len(s.folded) > 0 && holdsAny(fold(scratch, text), s.folded)
}

// fold sets caseBit in every byte. That joins more than letters, which only lets more pass.
func fold(into, text []byte) []byte {
	into = into[:len(text)]
	const inEachByte = caseBit * 0x0101010101010101
	at, order := 0, binary.LittleEndian
	// Four words at a time spare most of the checks of bounds.
	for ; at+32 <= len(text); at += 32 {
		to, from := (*[32]byte)(into[at:]), (*[32]byte)(text[at:])
		order.PutUint64(to[:], order.Uint64(from[:])|inEachByte)
		order.PutUint64(to[8:], order.Uint64(from[8:])|inEachByte)
		order.PutUint64(to[16:], order.Uint64(from[16:])|inEachByte)
		order.PutUint64(to[24:], order.Uint64(from[24:])|inEachByte)
	}
	for ; at < len(text); at++ {
		into[at] = text[at] | caseBit
	}
	return into
}

// A needle is looked for by its rarest byte, as the processor finds one byte many times faster than several.
type needle struct {
	text   []byte
	rarest int
}

func newNeedle(text []byte) needle {
	const rareToCommon = "ZJQzjqKYXWVHGBUkFMwDLOPNCRy*vxIA=Sb;TE-/g.1)(,0h_m\tpfudlcosanrite "
	n := needle{text: text}
	for at, b := range text {
		if strings.IndexByte(rareToCommon, b) < strings.IndexByte(rareToCommon, text[n.rarest]) {
			n.rarest = at
		}
	}
	return n
}

func holdsAny(text []byte, needles []needle) bool {
	return slices.ContainsFunc(needles, func(n needle) bool { return n.index(text) >= 0 })
}

// index is bytes.Index.
func (n needle) index(text []byte) int {
	for start, misses := 0, 0; start+len(n.text) <= len(text); misses++ {
		if misses > 16+start/16 {
			// The byte is not rare here.
			if at := bytes.Index(text[start:], n.text); at >= 0 {
				return start + at
			}
			break
		}
		skipped := bytes.IndexByte(text[start+n.rarest:], n.text[n.rarest])
		if skipped < 0 {
			break
		}
		if start += skipped; text[start] == n.text[0] && bytes.HasPrefix(text[start:], n.text) {
			return start
		}
		start++
	}
	return -1
}
