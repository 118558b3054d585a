package git

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

var shellWord = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?:"[^"]*"|'[^']*'|[^\s"';|&<>()=!])+`) })

// withFullPaths makes a command in a setting work from another directory. full returns the absolute form of a
// word that is a relative path, and "" for any other.
func withFullPaths(command string, full func(name string) string) string {
	var previous string
	return shellWord().ReplaceAllStringFunc(command, func(word string) string {
		// Any other word may be a program on the PATH, or its subcommand.
		mayBePath := strings.Contains(word, "/") || strings.HasPrefix(previous, "-")
		if previous = word; mayBePath {
			if file := full(strings.Trim(word, `"'`)); file != "" {
				return refusal.Word(file)
			}
		}
		return word
	})
}

// fullPath returns the absolute path of a file that a relative one leads to from the tree, or "".
func (r *Repository) fullPath(name string) string {
	if info, err := os.Stat(r.file(name)); err != nil || info.IsDir() || filepath.IsAbs(name) {
		return ""
	}
	return filepath.ToSlash(r.file(name))
}
