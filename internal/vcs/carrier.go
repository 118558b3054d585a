package vcs

import (
	"context"
	"fmt"

	"github.com/scmproj/git-scmproj/internal/text/patchfile"
)

// A Carrier puts a project's patch files on a component's commits. The same patches on the same commit give the same
// ids on every machine. They can be made again at any time, and so are no work of the user's.
type Carrier interface {
	// Carry returns the commit after each patch. For one that its parent has already, that is the parent. A patch
	// that does not apply is an *UnfitError.
	Carry(ctx context.Context, base Revision, patches []patchfile.Patch) ([]Revision, error)
	// Try is Carry for one patch, and keeps nothing.
	Try(ctx context.Context, parent Revision, patch patchfile.Patch) (Revision, error)
	// CarriedLines lists what Carry has made here. No process.
	CarriedLines(ctx context.Context) ([]CarriedLine, error)
	// Difference returns the diff between two commits, as a patch has it, and nil if they have the same files.
	Difference(ctx context.Context, from, to Revision) ([]byte, error)
	// Trials returns the repository for commits that nothing will keep.
	Trials() Repository
}

// CarrierOf returns nil for a system that carries no patches.
func CarrierOf(repo Repository) Carrier {
	carrier, _ := repo.(Carrier)
	return carrier
}

// A CarriedLine is the patches with a patchfile.Digest, on one commit.
type CarriedLine struct {
	Base, Tip Revision
	Digest    string
}

// An UnfitError reports a patch that cannot be put on a commit.
type UnfitError struct {
	Patch patchfile.Patch
	Base  Revision
	// Reason is git's.
	Reason string
}

func (e *UnfitError) Error() string {
	return fmt.Sprintf("%s:%d: it does not apply to %s: %s", e.Patch.File, e.Patch.Line, e.Base.Short(), e.Reason)
}
