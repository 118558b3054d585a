package commit

import (
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate/pinlist"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// A Report says what Run did, in the order in which it did it.
type Report struct {
	DryRun  bool                `json:"dryRun"`
	Commits []Made              `json:"commits"`
	Files   []engine.FileChange `json:"files"`
	// Plans has one for each project whose snapshot was looked at.
	Plans []*engine.SnapshotPlan `json:"-"`
	// Unstaged holds the paths of the repositories whose changes were left out for want of --all.
	Unstaged []string `json:"unstaged"`
	// Untracked holds the paths of the new files and directories that --all left out.
	Untracked   []string               `json:"untracked,omitempty"`
	DroppedPins []workspace.DroppedPin `json:"droppedPins,omitempty"`
	// Branches lists the components that were first put on another branch.
	Branches []*topics.Placement `json:"branches,omitempty"`
	// Untold says what a dry run cannot tell.
	Untold []string `json:"untold,omitempty"`
	// NeedsReview is set if a repository that got a commit is under review.
	NeedsReview bool `json:"-"`
}

// Made is a commit that Run made in one repository. In a dry run it has no Revision.
type Made struct {
	Path     string       `json:"path"`
	Revision vcs.Revision `json:"revision"`
	Branch   string       `json:"branch"`
	// Files lists the committed files, except the snapshot. Pins lists what changed in that.
	Files []string       `json:"files"`
	Pins  []pinlist.Move `json:"pins"`
	// Amended is set if it took the place of the last one, and ReplacesPushed if a remote has that.
	Amended        bool `json:"amended,omitempty"`
	ReplacesPushed bool `json:"-"`
	// Said is what the hooks printed.
	Said string `json:"-"`
}

// AwaitsCarrying reports whether a component has commits that are to become patch files before anything is published.
func (r *Report) AwaitsCarrying() bool {
	for _, plan := range r.Plans {
		for _, entry := range plan.Entries {
			if entry.Verdict == engine.Uncarried {
				return true
			}
		}
	}
	return false
}
