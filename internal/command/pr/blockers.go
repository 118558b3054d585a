package pr

import (
	"slices"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

// AllBlockers lists all that keeps the topic from landing.
func (r *Report) AllBlockers() (blockers []refusal.Reason) {
	for _, entry := range r.PullRequests {
		if entry.Standing != nil {
			blockers = append(blockers, entry.Blockers...)
		}
	}
	return append(blockers, r.Missing...)
}

// HasMergedAny reports whether any of the pull requests is merged, by now or from before.
func (r *Report) HasMergedAny() bool {
	return slices.ContainsFunc(r.PullRequests, func(entry Entry) bool { return entry.State == forge.Merged })
}
