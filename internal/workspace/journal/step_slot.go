package journal

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// The kinds and JSON keys of these two steps say "shelf", as stored journals do.
//
// A tree only ever travels between the workspace and a slot. Nobody else writes to a slot, so
// whether it is full tells whether the step ran.

// MoveOut takes a whole tree, or a file, out of the workspace and into the state directory.
type MoveOut struct {
	Path string     `json:"path"`
	Slot state.Slot `json:"shelf"`
	weight
}

// Kind implements Step.
func (*MoveOut) Kind() string { return "shelve" }

// Subject implements Step.
func (s *MoveOut) Subject() string { return s.Path }

// Reach implements Step.
func (*MoveOut) Reach() Reach { return Paths }

func (s *MoveOut) observe(ctx context.Context, site *Site) {
	if repo, err := site.Open(s.Path); err == nil && s.Slot.In(state.Parked) {
		s.weight = weight{Held: vcs.WorkIn(ctx, repo).Counts(), HeldInFull: true}
	}
}

// Do implements Step.
func (s *MoveOut) Do(ctx context.Context, site *Site) error {
	return site.moveOut(ctx, s.Path, s.Slot)
}

// Revert implements Step.
func (s *MoveOut) Revert(ctx context.Context, site *Site) error {
	if !files.Exists(site.State.SlotPath(s.Slot)) {
		return nil
	}
	return site.moveIn(ctx, s.Slot, s.Path)
}

// Obstacles implements Step.
func (s *MoveOut) Obstacles(_ context.Context, site *Site) ([]vcs.Obstacle, error) {
	if !files.Exists(site.State.SlotPath(s.Slot)) {
		return nil, nil
	}
	return site.obstaclesToArrival(s.Path)
}

// RedoObstacles implements Step.
func (s *MoveOut) RedoObstacles(ctx context.Context, site *Site) ([]vcs.Obstacle, error) {
	if err := site.checkWayTo(s.Path); err != nil {
		return nil, err
	}
	if !files.Exists(site.Path(s.Path)) {
		return nil, errDeleted
	}
	return site.obstaclesToParking(ctx, s.Path, s.Slot, s.weight, vcs.Rerun)
}

// MoveIn puts a tree from the state directory in its place.
type MoveIn struct {
	Slot state.Slot `json:"shelf"`
	Path string     `json:"path"`
	weight
}

// Kind implements Step.
func (*MoveIn) Kind() string { return "unshelve" }

// Subject implements Step.
func (u *MoveIn) Subject() string { return u.Path }

// Reach implements Step.
func (*MoveIn) Reach() Reach { return Paths }

func (u *MoveIn) observe(ctx context.Context, site *Site) {
	repo, err := site.Systems.Open(site.State.SlotPath(u.Slot))
	if err != nil || !u.Slot.In(state.Parked) {
		return
	}
	u.HeldInFull = true
	if baseline, _ := state.ReadBaseline(repo.ControlDir()); !baseline.Unplaced {
		u.Held = vcs.WorkIn(ctx, repo).Counts()
	}
}

// Do implements Step.
func (u *MoveIn) Do(ctx context.Context, site *Site) error {
	return site.moveIn(ctx, u.Slot, u.Path)
}

// Revert implements Step.
func (u *MoveIn) Revert(ctx context.Context, site *Site) error {
	if files.Exists(site.State.SlotPath(u.Slot)) || !site.holdsTree(u.Path) {
		return nil
	}
	return site.moveOut(ctx, u.Path, u.Slot)
}

// Obstacles implements Step.
func (u *MoveIn) Obstacles(ctx context.Context, site *Site) ([]vcs.Obstacle, error) {
	if files.Exists(site.State.SlotPath(u.Slot)) {
		return nil, nil
	}
	return site.obstaclesToParking(ctx, u.Path, u.Slot, u.weight, vcs.MoveAway)
}

// RedoObstacles implements Step.
func (u *MoveIn) RedoObstacles(_ context.Context, site *Site) ([]vcs.Obstacle, error) {
	if !files.Exists(site.State.SlotPath(u.Slot)) {
		return nil, errDeleted
	}
	return site.obstaclesToArrival(u.Path)
}

func (s *Site) obstaclesToArrival(path string) ([]vcs.Obstacle, error) {
	if err := s.checkWayTo(path); err != nil || files.IsVacant(s.Path(path)) {
		return nil, err
	}
	return []vcs.Obstacle{occupied}, nil
}

var occupied = vcs.Obstacle{Problem: "something else is at this path now", Remedy: vcs.MoveAway}

// A weight is the work in a tree, as it goes into or comes out of a parked slot.
type weight struct {
	Held vcs.Work `json:"held,omitzero"`
	// HeldInFull is false in the record of a release that counted only Work.Plain.
	HeldInFull bool `json:"heldInFull,omitempty"`
}

func (w weight) isOutdatedBy(now vcs.Work) bool {
	if !w.HeldInFull && now.Unreadable == 0 {
		now = now.Plain()
	}
	return !now.IsNone() && now.Counts() != w.Held
}

// obstaclesToParking objects to parking a tree with other work than it held when it was last parked. Work
// travels with a tree that only changes its path.
func (s *Site) obstaclesToParking(ctx context.Context, path string, slot state.Slot, held weight, remedy vcs.Remedy) ([]vcs.Obstacle, error) {
	if !slot.In(state.Parked) {
		return nil, nil
	}
	return s.obstaclesIfPresent(path, func(repo vcs.Repository) (obstacles []vcs.Obstacle, _ error) {
		if work := vcs.WorkIn(ctx, repo); held.isOutdatedBy(work) {
			obstacles = []vcs.Obstacle{{Problem: "it would be taken away, and holds " + work.String(), Remedy: remedy}}
		}
		return obstacles, context.Cause(ctx)
	})
}
