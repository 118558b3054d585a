package commit

import (
	"path"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// A PinSummary says what a snapshot records, over all its projects. No list is nil.
type PinSummary struct {
	Pins  []PinChange         `json:"pins"`
	Files []engine.FileChange `json:"files"`
	// Stale holds the paths of the components that kept their pin as they are out of date.
	Stale []string `json:"stale"`
	// Unpinned holds the paths of those that have no pin, and get none.
	Unpinned []string `json:"unpinned"`
}

// A PinChange is a pin that is new, has moved or is removed. A removed one has no Path and no New.
type PinChange struct {
	Name string       `json:"name"`
	Path string       `json:"path"`
	Old  vcs.Revision `json:"old"`
	New  vcs.Revision `json:"new"`
}

// SummarizePins sums up the plans of a snapshot or a commit.
func SummarizePins(plans []*engine.SnapshotPlan) PinSummary {
	summary := PinSummary{Pins: []PinChange{}, Files: []engine.FileChange{}, Stale: []string{}, Unpinned: []string{}}
	for _, plan := range plans {
		for _, entry := range plan.Entries {
			switch {
			case entry.Verdict == engine.Recorded:
				summary.Pins = append(summary.Pins, PinChange{Name: entry.Name, Path: entry.Path, Old: entry.Pin, New: entry.Head})
			case entry.Verdict == engine.Stale:
				summary.Stale = append(summary.Stale, entry.Path)
			case entry.Pin == "":
				summary.Unpinned = append(summary.Unpinned, entry.Path)
			}
		}
		for _, orphan := range plan.Orphans {
			summary.Pins = append(summary.Pins, PinChange{Name: path.Join(plan.Project.Path, orphan.Name), Old: orphan.Pin})
		}
		summary.Files = append(summary.Files, plan.Files...)
	}
	return summary
}
