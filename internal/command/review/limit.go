package review

import (
	"bytes"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/workspace"
)

// limits are files and directories, as prefixes from the root. With none, everything counts.
type limits []string

func newLimits(w *workspace.Workspace, typed []string) (limits, error) {
	var all limits
	for _, word := range typed {
		path, err := w.FromRoot(word)
		if err != nil {
			return nil, err
		}
		all = append(all, prefixOf(path))
	}
	return all, nil
}

// reach reports whether anything that counts can lie below prefix.
func (l limits) reach(prefix string) bool {
	return len(l) == 0 || slices.ContainsFunc(l, func(limit string) bool {
		return strings.HasPrefix(limit, prefix) || strings.HasPrefix(prefix, limit)
	})
}

// cut leaves the files that count in a patch.
func (l limits) cut(patch []byte) []byte {
	if len(l) == 0 {
		return patch
	}
	var kept []byte
	counts := false
	for line := range bytes.Lines(patch) {
		if path, isHeader := headerPath(line); isHeader {
			counts = slices.ContainsFunc(l, func(limit string) bool { return strings.HasPrefix(path+"/", limit) })
		}
		if counts {
			kept = append(kept, line...)
		}
	}
	return kept
}
