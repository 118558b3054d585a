// Package gitconfig reads git's settings as git does, with includes and the environment. It writes
// nothing. An error means that only git can tell: the caller asks it.
package gitconfig

import (
	"slices"
	"strconv"
	"strings"
	"sync"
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

// RewriteURL applies the longest url.<base>.insteadOf that fits.
func (c Config) RewriteURL(url string) string {
	rewritten, _ := c.rewrite(url, ".insteadof")
	return rewritten
}

// PushURLs returns the URLs that git dials for a push to remote, which is a name or a URL.
func (c Config) PushURLs(remote string) []string {
	var urls, forPushes, redirected []string
	for _, entry := range c {
		switch entry.Key {
		case "remote." + remote + ".url":
			urls = append(urls, entry.Value)
		case "remote." + remote + ".pushurl":
			forPushes = append(forPushes, c.RewriteURL(entry.Value))
		}
	}
	if len(forPushes) > 0 {
		return forPushes
	}
	if len(urls) == 0 {
		urls = []string{remote}
	}
	for i, url := range urls {
		if elsewhere, hasRule := c.rewrite(url, ".pushinsteadof"); hasRule {
			redirected = append(redirected, elsewhere)
		}
		urls[i] = c.RewriteURL(url)
	}
	if len(redirected) > 0 {
		return redirected
	}
	return urls
}

// rewrite applies the longest of the rules whose keys end in rule.
func (c Config) rewrite(url, rule string) (rewritten string, hasRule bool) {
	rewritten, longest := url, -1
	for _, entry := range c {
		rest, inSection := strings.CutPrefix(entry.Key, "url.")
		base, isRule := strings.CutSuffix(rest, rule)
		if inSection && isRule && len(entry.Value) > longest && strings.HasPrefix(url, entry.Value) {
			rewritten, longest = base+url[len(entry.Value):], len(entry.Value)
		}
	}
	return rewritten, longest >= 0
}

// canonical lowers the section and the name of a key, and keeps its subsection.
func canonical(key string) string {
	first, last := strings.Index(key, "."), strings.LastIndex(key, ".")
	if first < 0 {
		return key
	}
	return strings.ToLower(key[:first]) + key[first:last] + strings.ToLower(key[last:])
}

// Section returns the text of a section, to append to a file. The subsection may be empty.
func Section(name, subsection string, entries ...Entry) string {
	if subsection != "" {
		name += ` "` + escape(subsection) + `"`
	}
	var text strings.Builder
	text.WriteString("[" + name + "]\n")
	for _, entry := range entries {
		text.WriteString(entryLine(entry))
	}
	return text.String()
}

// entryLine writes an entry whose key is only its name.
func entryLine(entry Entry) string {
	value := escape(entry.Value)
	if strings.ContainsAny(value, "#;\r") || value != strings.TrimSpace(value) {
		value = `"` + value + `"`
	}
	return "\t" + entry.Key + " = " + value + "\n"
}

var escaper = sync.OnceValue(func() *strings.Replacer { return strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\t", `\t`) })

func escape(text string) string { return escaper().Replace(text) }
