package state

import (
	"slices"

	"github.com/scmproj/git-scmproj/internal/notefile"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A Memory is what the tool last gave a component. It lies in the component's own repository, and so
// travels with it. The zero Memory belongs to a repository that the tool has never seen.
type Memory struct {
	// Revision is the remembered revision: the one last checked out or recorded.
	Revision snapshot.Revision `json:"revision,omitempty"`
	// URL tells a changed project from a user who pointed the origin elsewhere.
	URL string `json:"url,omitempty"`
	// Branch is the one that was followed, and LocalBranch is set if an override named it.
	Branch      string   `json:"branch,omitempty"`
	LocalBranch bool     `json:"localBranch,omitempty"`
	Sparse      []string `json:"sparse,omitempty"`
	// Override is set while the tree holds commits that a subscription brought in.
	Override bool `json:"override,omitempty"`
	// Unplaced is set on a clone that has been downloaded, and has not been in the workspace yet.
	Unplaced bool `json:"unplaced,omitempty"`
}

// memoryFormat is apart from the state directory's Format, since a memory lies in its component.
const memoryFormat = 1

var memoryFile = notefile.File[Memory]{Name: "scmproj-memory.json", Format: memoryFormat, Mode: 0o666}

// Equal reports whether two memories say the same.
func (m Memory) Equal(other Memory) bool {
	return m.Revision == other.Revision && m.URL == other.URL && m.Branch == other.Branch &&
		m.LocalBranch == other.LocalBranch && m.Override == other.Override && m.Unplaced == other.Unplaced &&
		slices.Equal(m.Sparse, other.Sparse)
}

// Recall reads the memory of the repository with this control directory. A file that a power cut
// damaged counts as none, which only makes the tool more careful.
func Recall(controlDir string) (Memory, error) { return memoryFile.Read(controlDir) }

// Remember replaces the memory of the repository with this control directory.
func Remember(controlDir string, memory Memory) error {
	if memory.Equal(Memory{}) {
		return memoryFile.Remove(controlDir)
	}
	return memoryFile.Write(controlDir, memory)
}
