package git

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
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
		before, lead, name := previous, "", strings.Trim(word, `"'`)
		previous = word
		if end := strings.IndexAny(name, "= "); before == "-o" && end > 0 {
			before, lead, name = name[:end], name[:end+1], name[end+1:]
		}
		// Any other word may be a program on the PATH, its subcommand, or a login name.
		takesFile := slices.Contains([]string{"-i", "-f"}, strings.ToLower(before)) || strings.HasSuffix(strings.ToLower(before), "file")
		file := full(name)
		if file == "" || !takesFile && !strings.Contains(name, "/") {
			return word
		}
		if isOfSSH := takesFile && !strings.HasPrefix(before, "-"); isOfSSH && strings.Contains(file, " ") {
			// ssh splits an option's value once more.
			file = `"` + file + `"`
		}
		return refusal.Word(lead + file)
	})
}

// fullPath returns the absolute path of a file that a relative one leads to from the tree, or "".
func (r *Repository) fullPath(name string) string {
	if info, err := os.Stat(r.file(name)); err != nil || info.IsDir() || filepath.IsAbs(name) {
		return ""
	}
	return filepath.ToSlash(r.file(name))
}
