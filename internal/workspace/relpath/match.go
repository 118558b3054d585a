package relpath

import (
	"path"
	"strings"
)

// Match reports whether a glob matches all of name. As in git's pathspecs, a wildcard matches a slash too.
func Match(glob, name string) bool {
	hideSlashes := func(text string) string { return strings.ReplaceAll(text, "/", "\x00") }
	matches, _ := path.Match(hideSlashes(strings.ReplaceAll(glob, "[!", "[^")), hideSlashes(name))
	return matches
}
