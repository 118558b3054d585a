package journal

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// A Step is one small change. It is a pointer to a struct that is stored as JSON, so its fields are
// part of the stored format and hold no absolute path.
type Step interface {
	// Kind names the type of step in the journal.
	Kind() string
	// Subject is the path, from the outermost root, that the step changes.
	Subject() string
	Reach() Reach
	// Do first checks what the step was planned on. With a *vcs.OutdatedError it has changed nothing.
	Do(ctx context.Context, site *Site) error
	// Revert takes back a step that was finished, cut short or never begun; it tells which by looking.
	// It may itself be cut short and run again. Rather than destroy newer work it returns
	// vcs.ErrNewerWork.
	Revert(ctx context.Context, site *Site) error
	// Obstacles lists the newer work that keeps undo from reverting the finished step. Any
	// other obstacle is an error, such as a *PushedError.
	Obstacles(ctx context.Context, site *Site) ([]vcs.Obstacle, error)
	// RedoObstacles is Obstacles for doing the reverted step again.
	RedoObstacles(ctx context.Context, site *Site) ([]vcs.Obstacle, error)
}

// A Reach says what a step changes.
type Reach uint8

// The reaches.
const (
	// Notes are the tool's own: baselines and the inventory.
	Notes Reach = iota
	// Settings are what the repository at the subject keeps beside its checkout.
	Settings
	// Checkout is that repository's HEAD, branches, index and versioned files.
	Checkout
	// AllCheckouts is Checkout with a part for every component. A rollback cannot wait for all of those, so the step's
	// Revert gets a context that can end.
	AllCheckouts
	// Paths is whatever lies at the subject: a file or a whole tree.
	Paths
	// Elsewhere is nothing in the workspace.
	Elsewhere
)

func (r Reach) isCheckout() bool { return r == Checkout || r == AllCheckouts }

// ChangesTree reports whether a step of that reach changes what is checked out, or any file.
func (r Reach) ChangesTree() bool { return r.isCheckout() || r == Paths }

// An IndexOnly is a step of the reach Checkout that leaves the files as they are.
type IndexOnly interface {
	ChangesOnlyIndex()
}

// A Converter is a step that may make the first components of the outermost root, out of its submodules.
type Converter interface {
	ConvertsSubmodules() bool
}

// A Needer is a step that cannot be undone or redone without some objects of its repository.
type Needer interface {
	Needs() []vcs.Revision
}

// A Borrower is a step that cannot be undone without a slot in state.Borrowed.
type Borrower interface {
	Borrowing() state.Slot
}

// A Waiter is a step that keeps a worktree in a slot of state.Worktrees, while that is not in its place.
type Waiter interface {
	Waiting() state.Slot
}

// A Teller is a step that words itself for history, as a verb to go before its subject. With "" it is not shown.
type Teller interface {
	Verb() string
}

// A Reporter is a step that changes no tree of the workspace, and so words for itself what undo and redo do with it.
type Reporter interface {
	Report(site *Site, direction Direction, dryRun bool) string
}

// A FileWriter is a step that writes these files of its repository.
type FileWriter interface {
	FilesInTree() []string
}

// A Releaser is a step that has left something behind for undo, which can go with the operation.
type Releaser interface {
	Release(ctx context.Context, site *Site, isDone bool) error
}

// An observer is a step that notes, before it first runs, what undo will compare with. What it fails
// to see only leaves undo without that comparison.
type observer interface {
	observe(ctx context.Context, site *Site)
}

// Unopposed is embedded by the steps that nothing can stand in the way of.
type Unopposed struct{}

// Obstacles implements Step.
func (Unopposed) Obstacles(context.Context, *Site) ([]vcs.Obstacle, error) { return nil, nil }

// RedoObstacles implements Step.
func (Unopposed) RedoObstacles(context.Context, *Site) ([]vcs.Obstacle, error) { return nil, nil }

// A Stage is steps that do not depend on each other, and so run in parallel.
type Stage []Step

// A StepError is the failure of one step.
type StepError struct {
	Step Step
	Err  error
}

// A StageError lists the steps of a stage that failed.
type StageError []StepError

func (e StageError) Error() string { return e[0].Step.Subject() + ": " + e[0].Err.Error() }
