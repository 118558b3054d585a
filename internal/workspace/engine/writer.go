package engine

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// A Writer is a workspace that a command may change.
type Writer struct {
	*workspace.Workspace
	Options

	isLocked bool
	// patience bounds a rollback after Ctrl-C. It ends a moment after the context under which the lock was taken.
	patience context.Context
	// repaired is the interrupted command that taking the lock rolled back, if there was one.
	repaired *journal.Record
	// operation is nil outside of Operate, and in a dry run.
	operation *journal.Transaction
	premises  premises
	// isAtomic is set inside of Atomically.
	isAtomic bool
	// hasRolledBack is set once a failure within Atomically has begun a rollback, even one that failed too.
	hasRolledBack bool
	// hasChanged is set once the workspace differs from what the command found, whatever comes next.
	hasChanged bool
	// keptSaves names the copies of overwritten files that a rollback could not put back.
	keptSaves []string
	// forecast is nil except in a dry run.
	forecast *forecast
}

// Options are what a Writer needs beyond the workspace's Env. Each may be left out.
type Options struct {
	// Driver is the command line that is registered as the merge driver of each project.
	Driver string
	// NewAdopter is called once for each plan.
	NewAdopter func() Adopter
	// SelfContain returns the steps that bring into each tree the history that it has elsewhere. It is
	// asked about every tree of every change, and so starts no process for one that needs nothing.
	SelfContain func(ctx context.Context, w *workspace.Workspace, repos []vcs.Repository) ([]journal.Stage, error)
	Submodules  SubmoduleKeeper
	// Elsewhere gets into repo a commit that the component's remote did not give, from another worktree or a fork
	// of the user's. It reports whether it did.
	Elsewhere func(ctx context.Context, w *workspace.Workspace, c *workspace.Component, repo vcs.Repository, id vcs.Revision) bool
	// Arrived hears of each request that has checked components out, or in a dry run would have.
	Arrived func(Outlook)
	// HeldPatches lists the patches that the user has sent or kept in a repository.
	HeldPatches func(repo vcs.Repository) ([]integrate.HeldPatch, error)
}

// An Adopter turns the repositories that are found at components' paths into ones that stand alone.
type Adopter interface {
	// Adopt returns the steps for one component. found is nil if that is about to be cloned.
	Adopt(ctx context.Context, w *workspace.Workspace, c *workspace.Component, found vcs.Repository) (journal.Stage, error)
	// Stages lays out the steps of all components that take part, given in path order. They run before anything moves.
	Stages(steps journal.Stage) []journal.Stage
}

// NewWriter takes no lock yet; Operate and Locked do.
func NewWriter(w *workspace.Workspace, options Options) *Writer {
	return &Writer{Workspace: w, Options: options}
}

// isBelowRoot reports whether a place lies in the project that the command acts on, and is not that itself.
func (w *Writer) isBelowRoot(place string) bool {
	return relpath.Within(place, w.RootPlace) && place != w.RootPlace
}
