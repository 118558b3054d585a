package status

import (
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// NeedsAttention reports whether a repository is worth a line when the user has not asked for all.
func NeedsAttention(s *workspace.Status) bool {
	overridden := s.WantedBy == workspace.ByLocal && !s.Skipped
	return !s.Settled() || len(s.Changes) > 0 || s.Unpublished > 0 || s.Underway != "" || overridden ||
		s.Unadopted || s.StillAt != "" || len(s.EditedCopies) > 0
}

// Passes is the answer of "status --check". With root, the root has to be clean too.
func (r *Report) Passes(root bool) bool { return r.Settled() && (!root || r.IsRootClean()) }

// CountComponents returns how many components are selected, how many of those are at their revision and clean, and
// how many are skipped. A dropped one is not counted.
func (r *Report) CountComponents() (selected, clean, skipped int) {
	for _, s := range r.Components {
		switch {
		case s.State == workspace.StateSkipped:
			skipped++
		case s.State == workspace.StateDropped:
		case s.Settled():
			clean, selected = clean+1, selected+1
		default:
			selected++
		}
	}
	return selected, clean, skipped
}

// ChangeCounts count files. One that is staged counts as changed too, and an untracked directory counts once.
type ChangeCounts struct {
	Changed    int `json:"changed"`
	Staged     int `json:"staged"`
	Untracked  int `json:"untracked"`
	Conflicted int `json:"conflicted"`
}

func CountChanges(changes []vcs.Change) (counts ChangeCounts) {
	for _, change := range changes {
		switch {
		case change.Conflicted:
			counts.Conflicted++
		case change.Staged:
			counts.Changed, counts.Staged = counts.Changed+1, counts.Staged+1
		case change.Unstaged:
			counts.Changed++
		default:
			counts.Untracked++
		}
	}
	return counts
}
