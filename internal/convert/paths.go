package convert

import (
	"path"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/meta"
)

// IsBelowAny reports whether one of the directories above name is among paths.
func IsBelowAny(name string, paths map[string]bool) bool {
	for dir := path.Dir(name); dir != "." && dir != "/"; dir = path.Dir(dir) {
		if paths[dir] {
			return true
		}
	}
	return false
}

// Label returns how messages call a file: by its path from cwd, unless that is the longer way.
func Label(cwd, file string) string {
	if relative, err := filepath.Rel(cwd, file); err == nil && len(relative) <= len(file) {
		return relative
	}
	return file
}

// CleanPath returns the clean form of a path that a manifest gives at a position. It refuses one that leaves its directory.
func CleanPath(at meta.Position, name string) (string, error) {
	clean, err := vet.Path(name)
	if err != nil {
		return "", at.Errorf("%v", err)
	}
	return clean, nil
}
