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
}

// Kind implements Step.
func (*Shelve) Kind() string { return "shelve" }

// Subject implements Step.
func (s *Shelve) Subject() string { return s.Path }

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
		return []string{"something else is at this path now"}, nil
	}
	return nil, nil
}

// Unshelve puts a tree from the state directory in its place.
type Unshelve struct {
	Shelf state.Shelf `json:"shelf"`
	Path  string      `json:"path"`
}

// Kind implements Step.
func (*Unshelve) Kind() string { return "unshelve" }

// Subject implements Step.
func (u *Unshelve) Subject() string { return u.Path }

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

// Obstacles implements Step. Work travels with a tree that only changed its path, but in a parked one
// it would be out of sight.
func (u *Unshelve) Obstacles(ctx context.Context, site *Site) (obstacles []string, err error) {
	if !u.Shelf.In(state.Parked) || smallfile.Exists(site.State.Holding(u.Shelf)) {
		return nil, nil
	}
	err = site.ifPresent(u.Path, func(repo vcs.Repository) error {
		work, err := repo.Work(ctx)
		if work != (vcs.Work{}) {
			obstacles = []string{"it would be taken away, and holds " + work.String()}
		}
		return err
	})
	return obstacles, err
}
