package gitconfig

import (
	"slices"
	"strings"
)

// Beyond returns the entries of c that a git which has read base must be given too, to behave as under c.
func (c Config) Beyond(base Config) Config {
	var more Config
	wasEmptied := map[string]bool{}
	for i, entry := range c {
		isMissing := !slices.Contains(base, entry) || wasEmptied[entry.Key]
		if isList(entry) {
			wasEmptied[entry.Key] = wasEmptied[entry.Key] || isMissing && entry.Value == ""
		} else {
			last, isSet := base.Lookup(entry.Key)
			_, isOverridden := c[i+1:].Lookup(entry.Key)
			isMissing = !isOverridden && (!isSet || last != entry.Value)
		}
		if isMissing {
			more = append(more, entry)
		}
	}
	return more
}

// isList reports whether each value of a key counts, and not only the last. An empty one starts such a list anew.
func isList(entry Entry) bool {
	_, _, name := entry.Parts()
	return slices.Contains([]string{"extraheader", "helper", "insteadof", "pushinsteadof", "curloptresolve", "rewriteref", "event"}, name)
}

// Only returns the entries whose keys start with one of the prefixes.
func (c Config) Only(prefixes ...string) Config { return c.filter(prefixes, true) }

// Without returns the entries whose keys start with none of the prefixes.
func (c Config) Without(prefixes ...string) Config { return c.filter(prefixes, false) }

func (c Config) filter(prefixes []string, keep bool) Config {
	return slices.DeleteFunc(slices.Clone(c), func(entry Entry) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(entry.Key, prefix) }) != keep
	})
}
