package gitconfig

import (
	"slices"
	"strconv"
	"strings"
)

// A Config lists settings in the order that git reads them, so the last for a key wins.
type Config []Entry

// An Entry is one setting. Its key has the section and the name in lower case.
type Entry struct {
	Key, Value string
}

// Parts cuts the key at its first and last dot. The subsection may be empty.
func (e Entry) Parts() (section, subsection, name string) {
	section, rest, _ := strings.Cut(e.Key, ".")
	last := strings.LastIndex(rest, ".")
	return section, rest[:max(last, 0)], rest[last+1:]
}

// implied is the value of a key that stands alone, with no "=".
const implied = "true"

// FromList reads the output of git config --list -z.
func FromList(list string) Config {
	var config Config
	for record := range strings.SplitSeq(list, "\x00") {
		key, value, hasValue := strings.Cut(record, "\n")
		if !hasValue {
			value = implied
		}
		if key != "" {
			config = append(config, Entry{key, value})
		}
	}
	return config
}

// Lookup returns the last value of key.
func (c Config) Lookup(key string) (string, bool) {
	key = canonical(key)
	for _, entry := range slices.Backward(c) {
		if entry.Key == key {
			return entry.Value, true
		}
	}
	return "", false
}

// Getter returns Get with an index, for a caller with many keys.
func (c Config) Getter() func(key string) string {
	last := make(map[string]string, len(c))
	for _, entry := range c {
		last[entry.Key] = entry.Value
	}
	return func(key string) string { return last[canonical(key)] }
}

// Get returns the last value of key, or "".
func (c Config) Get(key string) string {
	value, _ := c.Lookup(key)
	return value
}

// First returns the first value of key, or "". That is the one that counts for a remote's URL.
func (c Config) First(key string) string {
	key = canonical(key)
	for _, entry := range c {
		if entry.Key == key {
			return entry.Value
		}
	}
	return ""
}

// Bool returns the truth of key, or fallback if it is not set.
func (c Config) Bool(key string, fallback bool) bool {
	if value, ok := c.Lookup(key); ok {
		return IsTrue(value)
	}
	return fallback
}

// IsTrue reports whether git reads value as true.
func IsTrue(value string) bool {
	switch strings.ToLower(value) {
	case "true", "yes", "on":
		return true
	}
	n, err := strconv.Atoi(value)
	return err == nil && n != 0
}

// canonical lowers the section and the name of a key, and keeps its subsection.
func canonical(key string) string {
	first, last := strings.Index(key, "."), strings.LastIndex(key, ".")
	if first < 0 {
		return key
	}
	return strings.ToLower(key[:first]) + key[first:last] + strings.ToLower(key[last:])
}
