package gitdir

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// Alternates lists the object stores that one borrows from, and those that they borrow from.
func Alternates(store string) (found, missing []string) {
	var visit func(store string)
	visit = func(store string) {
		data, _ := files.Read(filepath.Join(store, "info", "alternates"))
		for line := range strings.Lines(string(data)) {
			if line = strings.TrimRight(line, "\r\n"); line == "" || line[0] == '#' {
				continue
			}
			if unquoted, err := strconv.Unquote(line); err == nil && line[0] == '"' {
				line = unquoted
			}
			if !filepath.IsAbs(line) {
				from, _ := filepath.EvalSymlinks(store)
				line = filepath.Join(from, line)
			}
			if alternate, err := filepath.EvalSymlinks(line); err != nil {
				missing = append(missing, line)
			} else if !slices.Contains(found, alternate) {
				found = append(found, alternate)
				visit(alternate)
			}
		}
	}
	visit(store)
	return found, missing
}
