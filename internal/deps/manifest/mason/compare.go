package mason

import (
	"fmt"
	"maps"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// IsSameRelease reports whether two entries of a registry differ in nothing but their layout, where
// the code is, and which compilers it suits.
func IsSameRelease(a, b []byte) bool {
	first, firstErr := parseTOML("", a)
	second, secondErr := parseTOML("", b)
	if firstErr != nil || secondErr != nil {
		return false
	}
	values := func(d *document) map[string]string {
		all := d.values()
		delete(all, dotted(brickTable, sourceKey))
		delete(all, dotted(brickTable, compilerKey))
		return all
	}
	return maps.Equal(values(first), values(second))
}

// values returns what the keys say, by their dotted path, in a form that is free of quoting and spacing.
func (d *document) values() map[string]string {
	all := map[string]string{}
	for _, e := range d.entries {
		if !e.isHeader && e.kind != unstable.InlineTable {
			all[dotted(e.path...)] += e.meaning() + "\n"
		}
	}
	return all
}

// meaning is the same for all ways to write a string, or an array of them.
func (e entry) meaning() string {
	if len(e.texts) == 0 {
		return e.value()
	}
	return fmt.Sprintf("%q", e.texts)
}

// value is as written, but for its line ends.
func (e entry) value() string { return strings.ReplaceAll(e.rawValue, "\r\n", "\n") }

func dotted(path ...string) string {
	keys := make([]string, len(path))
	for i, name := range path {
		keys[i] = key(name)
	}
	return strings.Join(keys, ".")
}
