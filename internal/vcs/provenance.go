package vcs

import (
	"context"
	"strings"
)

// The prefixes of branches that hold patches, and so are no part of a library's own work.
const (
	// PatchPrefix starts the branch of a patch that was sent.
	PatchPrefix = "patch/"
	// PatchedPrefix starts a branch that was made for a version with patches on top.
	PatchedPrefix = "scmproj/patched/"
)

// HoldsPatches reports whether a branch has one of those prefixes.
func HoldsPatches(branch string) bool {
	return strings.HasPrefix(branch, PatchPrefix) || strings.HasPrefix(branch, PatchedPrefix)
}

// Provenance tells where commits came from. Only git has it, as versions come from nowhere else. It uses
// no network, and no process unless only git can read the repository.
type Provenance interface {
	Landmarks(ctx context.Context) (Landmarks, error)
	// Above lists the commits in tip and in none of known, parents before their children. Those of known
	// that are empty or not here are passed over.
	Above(ctx context.Context, tip Revision, known ...Revision) ([]Descent, error)
	Parents(ctx context.Context, rev Revision) ([]Revision, error)
	// ChangedPaths lists, in order, the paths that differ between two commits.
	ChangedPaths(ctx context.Context, from, to Revision) ([]string, error)
	// HoldsChange reports whether two commits differ, and holder has all of that change. It starts processes.
	HoldsChange(ctx context.Context, holder, from, to Revision) (bool, error)
}

// ProvenanceOf returns nil for a system that cannot tell.
func ProvenanceOf(repo Repository) Provenance {
	provenance, _ := repo.(Provenance)
	return provenance
}

// A Descent is a commit with its parents.
type Descent struct {
	Revision Revision
	Parents  []Revision
}

// IsMerge reports whether the commit has more than one parent.
func (d Descent) IsMerge() bool { return len(d.Parents) > 1 }

// Landmarks are the commits by which a library's own history is told from patches to it.
type Landmarks struct {
	// Tags has the commit of every tag, and Releases those of the tags that came from a remote.
	Tags     map[string]Revision
	Releases []Revision
	// Mainlines has, for each of the library's branches, where it is and then where it has been.
	Mainlines map[string][]Revision
	// Patches has the tips of the remotes' other branches: patches, and those that were started from here.
	Patches map[string][]Revision
	// Local has the user's branches.
	Local map[string]Revision
	// Fetched lists what was downloaded by its id.
	Fetched []Revision
	// MadeHere has the commits that the user is known to have made in this repository.
	MadeHere map[Revision]bool
}
