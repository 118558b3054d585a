package journal

import (
	"context"
	"path"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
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

// A Teller is a step of another package that history words by a verb before its subject, or for "" not at all.
type Teller interface {
	Verb() string
}

// A FileWriter is a step of another package that writes these files of its repository.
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

// A Site is the workspace that steps act on.
type Site struct {
	// Top is the outermost root.
	Top     string
	State   state.Dir
	Systems vcs.Systems
	Jobs    int
	// Kinds makes an empty step of each kind that other packages define.
	Kinds []func() Step
	// Brought is that of the doors.
	Brought func(link string) (bool, error)
	// Smuggled, unless it is nil, tells a repository that another one brought.
	Smuggled func(vcs.Repository) bool
}

// Door is the way to change anything in the workspace, by its path from the outermost root.
func (s *Site) Door() files.Door { return files.Door{Root: s.Top, Brought: s.Brought} }

// StateDoor is the way to change anything in the state directory.
func (s *Site) StateDoor() files.Door { return files.Door{Root: string(s.State), Brought: s.Brought} }

// Path returns the absolute form of a path from the outermost root.
func (s *Site) Path(path string) string { return filepath.Join(s.Top, filepath.FromSlash(path)) }

// Open returns the repository at a path from the outermost root, unless that was brought, or is behind
// a link that was.
func (s *Site) Open(path string) (vcs.Repository, error) {
	if err := s.Door().Check(path); err != nil {
		return nil, err
	}
	repo, err := s.Systems.Open(s.Path(path))
	if err == nil && s.Smuggled != nil && s.Smuggled(repo) {
		return nil, vcs.ErrNoRepository
	}
	return repo, err
}

// checkWayTo refuses a path whose directory is reached through a link that was brought.
func (s *Site) checkWayTo(file string) error { return s.Door().Check(path.Dir(file)) }

// holdsTree reports whether something is at path. What lies behind a link that was brought is not the workspace's.
func (s *Site) holdsTree(path string) bool {
	return files.Exists(s.Path(path)) && !files.IsLinked(s.Door().Check(path))
}

// IfPresent does nothing for a repository that has been deleted since, or replaced by a link: it has nothing to revert.
func (s *Site) IfPresent(path string, use func(vcs.Repository) error) error {
	repo, err := s.Open(path)
	if vcs.IsNoRepository(err) || files.IsLinked(err) {
		return nil
	}
	if err != nil {
		return err
	}
	return use(repo)
}

// obstaclesIfPresent is IfPresent for a search for obstacles.
func (s *Site) obstaclesIfPresent(path string, find func(vcs.Repository) ([]vcs.Obstacle, error)) (obstacles []vcs.Obstacle, err error) {
	err = s.IfPresent(path, func(repo vcs.Repository) (err error) {
		obstacles, err = find(repo)
		return err
	})
	return obstacles, err
}

var errDeleted = refusal.New("it has been deleted since", "run the command itself again")

func (s *Site) openForRedo(path string) (vcs.Repository, error) {
	repo, err := s.Open(path)
	if vcs.IsNoRepository(err) {
		return nil, errDeleted
	}
	return repo, err
}

// newStep returns an empty step of that kind, or nil.
func (s *Site) newStep(kind string) Step {
	for _, step := range []Step{&Move{}, &SetBaseline{}, &MoveOut{}, &MoveIn{}, &Write{}, &Repoint{}, &Inventory{}, &Rebranch{}, &Commit{}, &Push{}, &Note{}, &StateNote{}, &Gitlinks{}, &Bookmark{}} {
		if step.Kind() == kind {
			return step
		}
	}
	for _, build := range s.Kinds {
		if step := build(); step.Kind() == kind {
			return step
		}
	}
	return nil
}

// A StepError is the failure of one step.
type StepError struct {
	Step Step
	Err  error
}

// A StageError lists the steps of a stage that failed.
type StageError []StepError

func (e StageError) Error() string { return e[0].Step.Subject() + ": " + e[0].Err.Error() }
