package workspace

import (
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

const globMarks = "*?["

// FromRoot turns a path that the user typed into one from the root.
func (w *Workspace) FromRoot(typed string) (string, error) {
	inside, err := filepath.Rel(w.Dir, w.Absolute(typed))
	if err != nil || inside != "." && !filepath.IsLocal(inside) {
		return "", refusal.New(typed+" is outside the project, "+w.Dir, "give a path inside it; from a subproject, --top reaches the rest")
	}
	return filepath.ToSlash(inside), nil
}

// PathspecsIn turns files, directories and globs from the root into git's pathspecs for the repository at path, and
// reports whether they can match there. With no pathspec all of it matches.
func PathspecsIn(path string, limits []string) (pathspecs []string, mayMatch bool) {
	prefix := strings.TrimPrefix(path+"/", "./")
	for _, limit := range limits {
		fixed, glob := limit, ""
		if at := strings.IndexAny(limit, globMarks); at >= 0 {
			fixed, glob = limit[:at], limit[at:]
		}
		switch inside, isInside := strings.CutPrefix(limit, prefix); {
		case relpath.Within(path, limit):
			return nil, true
		case isInside:
			pathspecs = append(pathspecs, "./"+inside)
		case strings.HasPrefix(glob, "*") && strings.HasPrefix(prefix, fixed):
			// The star stands for the rest of the way here, and perhaps for more.
			pathspecs = append(pathspecs, glob)
			if rest, isBelow := strings.CutPrefix(glob, "*/"); isBelow {
				pathspecs = append(pathspecs, "./"+rest)
			}
		}
	}
	return pathspecs, len(pathspecs) > 0 || len(limits) == 0
}
