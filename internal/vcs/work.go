package vcs

import (
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// String lists the work in words, such as "2 changed files, 1 stash".
func (w Work) String() string {
	var parts []string
	add := func(n int, noun string) {
		if n > 0 {
			parts = append(parts, refusal.Count(n, noun))
		}
	}
	add(w.Changes, "changed file")
	add(w.Unpublished, "unpublished commit")
	add(w.Stashes, "stash")
	add(w.Worktrees, "linked worktree")
	return strings.Join(parts, ", ")
}
