package newtindex

import (
	"strings"

	"github.com/scmproj/git-scmproj/meta"
)

const (
	keptDir = meta.Dir + "/newt/"
	name    = "/repository.yml"
)

// Kept returns the versioned file, as a path from the project.
func Kept(component string) string { return keptDir + component + name }

// Placed returns the copy that newt reads, as a path from the project.
func Placed(component string) string { return "repos/.configs/" + component + name }

// IsKept reports whether file is one that Kept returns.
func IsKept(file string) bool {
	return strings.HasPrefix(file, keptDir) && strings.HasSuffix(file, name)
}
