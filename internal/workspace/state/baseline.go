package state

import (
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/notefile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A Baseline is what the tool last gave a component. It lies in the component's own repository, and so
// travels with it. The zero Baseline belongs to a repository that the tool has never seen.
type Baseline struct {
	// Revision is the one last checked out or recorded.
	Revision snapshot.Revision `json:"revision,omitempty"`
	// URL tells a changed project from a user who pointed the origin elsewhere.
	URL string `json:"url,omitempty"`
	// Branch is the one that was followed, and LocalBranch is set if an override named it.
	Branch      string   `json:"branch,omitempty"`
	LocalBranch bool     `json:"localBranch,omitempty"`
	Sparse      []string `json:"sparse,omitempty"`
	// Remotes are those that it was given beside its origin.
	Remotes vcs.Remotes `json:"remotes,omitzero"`
	// Override is set while the tree holds commits that a subscription brought in.
	Override bool `json:"override,omitempty"`
	// Unplaced is set on a clone that has been downloaded, and has not been in the workspace yet.
	Unplaced bool `json:"unplaced,omitempty"`
}

// baselineFormat is apart from the state directory's Format, since a baseline lies in its component.
const baselineFormat = 1

var baselineFile = notefile.File[Baseline]{Name: "scmproj-memory.json", Format: baselineFormat, Mode: 0o666}

// Equal reports whether two baselines say the same.
func (b Baseline) Equal(other Baseline) bool {
	return b.Revision == other.Revision && b.URL == other.URL && b.Branch == other.Branch &&
		b.LocalBranch == other.LocalBranch && b.Override == other.Override && b.Unplaced == other.Unplaced && b.Remotes == other.Remotes &&
		slices.Equal(b.Sparse, other.Sparse)
}

// ReadBaseline reads the baseline of the repository with this control directory. A file that a power cut
// damaged counts as none, which only makes the tool more careful.
func ReadBaseline(controlDir string) (Baseline, error) { return baselineFile.Read(controlDir) }

// WriteBaseline replaces the baseline of the repository with this control directory.
func WriteBaseline(controlDir string, baseline Baseline) error {
	if baseline.Equal(Baseline{}) {
		return baselineFile.Remove(controlDir)
	}
	return baselineFile.Write(controlDir, baseline)
}
