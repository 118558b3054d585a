package workspace

import (
	"strings"

	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

const globMarks = "*?["

// PathspecsIn turns files, directories and globs from the root into git's pathspecs for the repository at path, and
// reports whether they can match there. With no pathspec all of it matches.
func PathspecsIn(path string, limits []string) (pathspecs []string, mayMatch bool) {
	prefix := strings.TrimPrefix(path+"/", "./")
	for _, limit := range limits {
		switch inside, isInside := strings.CutPrefix(limit, prefix); {
		case relpath.Within(path, limit):
			return nil, true
		case isInside:
			pathspecs = append(pathspecs, "./"+inside)
		case strings.ContainsAny(limit, globMarks):
			pathspecs = append(pathspecs, globsBelow(prefix, limit)...)
		}
	}
	return pathspecs, len(pathspecs) > 0 || len(limits) == 0
}

// globsBelow returns what can be left of a glob once its start has matched prefix, which ends in a slash.
func globsBelow(prefix, glob string) (rests []string) {
	for cut := 1; cut <= len(glob); cut++ {
		switch start, rest := glob[:cut], glob[cut:]; {
		case !relpath.Match(start, prefix):
		case strings.HasSuffix(start, "*"):
			// The star may stand for more than the rest of the prefix.
			rests = append(rests, "*"+rest)
		case rest != "":
			rests = append(rests, "./"+rest)
		}
	}
	return rests
}
