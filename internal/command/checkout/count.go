package checkout

import (
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// CountAtRevision returns how many of the selected components a checkout has left exactly at their revision. The
// others have the user's commits.
func CountAtRevision(result *engine.Result) int {
	count := result.Selected
	for _, action := range result.Actions {
		if action.Kind == engine.Kept || action.Kind == engine.Rebased || action.Kind == engine.Merged {
			count--
		}
	}
	return count
}
