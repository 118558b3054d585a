package journal

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/smallfile"
	"github.com/scmproj/git-scmproj/internal/state"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A tree only ever travels between the workspace and a shelf. Nobody else writes to a shelf, so
// whether it is full tells whether the step ran.

// Shelve takes a whole tree, or a file, out of the workspace and into the state directory.
type Shelve struct {
	Path  string      `json:"path"`
	Shelf state.Shelf `json:"shelf"`
	// Held is the work in a tree that is parked.
	Held vcs.Work `json:"held,omitzero"`
}

// Kind implements Step.
func (*Shelve) Kind() string { return "shelve" }

// Subject implements Step.
func (s *Shelve) Subject() string { return s.Path }

// Reach implements Step.
func (*Shelve) Reach() Reach { return Paths }

func (s *Shelve) observe(ctx context.Context, site *Site) {
	if repo, err := site.Open(s.Path); err == nil && s.Shelf.In(state.Parked) {
		s.Held, _ = repo.Work(ctx)
	}
}

// Do implements Step.
func (s *Shelve) Do(ctx context.Context, site *Site) error {
	return site.relocate(ctx, site.Path(s.Path), site.State.Holding(s.Shelf))
}

// Revert implements Step.
func (s *Shelve) Revert(ctx context.Context, site *Site) error {
	if !smallfile.Exists(site.State.Holding(s.Shelf)) {
		return nil
	}
	return site.relocate(ctx, site.State.Holding(s.Shelf), site.Path(s.Path))
}

// Obstacles implements Step.
func (s *Shelve) Obstacles(_ context.Context, site *Site) ([]string, error) {
	if smallfile.Exists(site.State.Holding(s.Shelf)) && !isVacant(site.Path(s.Path)) {
		return []string{occupied}, nil
	}
	return nil, nil
}

// RedoObstacles implements Step.
func (s *Shelve) RedoObstacles(ctx context.Context, site *Site) ([]string, error) {
	if !smallfile.Exists(site.Path(s.Path)) {
		return nil, errDeleted
	}
	return site.workOutOfSight(ctx, s.Path, s.Shelf, s.Held)
}

// Unshelve puts a tree from the state directory in its place.
type Unshelve struct {
	Shelf state.Shelf `json:"shelf"`
	Path  string      `json:"path"`
	// Held is the work in a tree that was parked.
	Held vcs.Work `json:"held,omitzero"`
}

// Kind implements Step.
func (*Unshelve) Kind() string { return "unshelve" }

// Subject implements Step.
func (u *Unshelve) Subject() string { return u.Path }

// Reach implements Step.
func (*Unshelve) Reach() Reach { return Paths }

func (u *Unshelve) observe(ctx context.Context, site *Site) {
	repo, err := site.Systems.Open(site.State.Holding(u.Shelf))
	if err != nil || !u.Shelf.In(state.Parked) {
		return
	}
	if memory, _ := state.Recall(repo.ControlDir()); !memory.Unplaced {
		u.Held, _ = repo.Work(ctx)
	}
}

// Do implements Step.
func (u *Unshelve) Do(ctx context.Context, site *Site) error {
	return site.relocate(ctx, site.State.Holding(u.Shelf), site.Path(u.Path))
}

// Revert implements Step.
func (u *Unshelve) Revert(ctx context.Context, site *Site) error {
	if smallfile.Exists(site.State.Holding(u.Shelf)) || !smallfile.Exists(site.Path(u.Path)) {
		return nil
	}
	return site.relocate(ctx, site.Path(u.Path), site.State.Holding(u.Shelf))
}

// Obstacles implements Step.
func (u *Unshelve) Obstacles(ctx context.Context, site *Site) ([]string, error) {
	if smallfile.Exists(site.State.Holding(u.Shelf)) {
		return nil, nil
	}
	return site.workOutOfSight(ctx, u.Path, u.Shelf, u.Held)
}

// RedoObstacles implements Step.
func (u *Unshelve) RedoObstacles(_ context.Context, site *Site) ([]string, error) {
	if !smallfile.Exists(site.State.Holding(u.Shelf)) {
		return nil, errDeleted
	}
	if !isVacant(site.Path(u.Path)) {
		return []string{occupied}, nil
	}
	return nil, nil
}

const occupied = "something else is at this path now"

// workOutOfSight objects to parking a tree with other work than it held when it was last parked. Work
// travels with a tree that only changes its path.
func (s *Site) workOutOfSight(ctx context.Context, path string, shelf state.Shelf, held vcs.Work) (obstacles []string, err error) {
	if !shelf.In(state.Parked) {
		return nil, nil
	}
	err = s.ifPresent(path, func(repo vcs.Repository) error {
		work, err := repo.Work(ctx)
		if work != (vcs.Work{}) && work != held {
			obstacles = []string{"it would be taken away, and holds " + work.String()}
		}
		return err
	})
	return obstacles, err
}
