package snapshot

import "github.com/scmproj/git-scmproj/internal/text/pinfile"

// A Revision is a full git commit id (SHA-1 or SHA-256) or a Bazaar revision id.
type Revision string

// IsGit reports whether r has the form of a full git commit id.
func (r Revision) IsGit() bool { return pinfile.IsGitID(string(r)) }

// Short abbreviates a git id for messages. A Bazaar id has no short form and is returned whole.
func (r Revision) Short() string {
	if r.IsGit() {
		return string(r[:7])
	}
	return string(r)
}

// Pins maps each component's name to its pinned revision.
type Pins map[string]Revision

// Style is the layout in which a snapshot is written.
type Style string

const (
	// Compact writes one entry after another. The zero Style means the same.
	Compact Style = "compact"
	// Spaced writes a blank line between entries, so that neighbours also merge as plain text.
	Spaced Style = "spaced"
)
