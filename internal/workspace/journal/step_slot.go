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
	heldWork
}

// Kind implements Step.
func (*MoveOut) Kind() string { return "shelve" }

// Subject implements Step.
func (m *MoveOut) Subject() string { return m.Path }

// Reach implements Step.
func (*MoveOut) Reach() Reach { return Paths }

func (m *MoveOut) observe(ctx context.Context, site *Site) {
	if repo, err := site.Open(m.Path); err == nil && m.Slot.In(state.Parked) {
		m.heldWork = heldWork{Held: vcs.WorkIn(ctx, repo).Counts(), HeldInFull: true}
	}
}

// Do implements Step.
func (m *MoveOut) Do(ctx context.Context, site *Site) error {
	return site.moveOut(ctx, m.Path, m.Slot)
}

// Revert implements Step.
func (m *MoveOut) Revert(ctx context.Context, site *Site) error {
	if !files.Exists(site.State.SlotPath(m.Slot)) {
		return nil
	}
	return site.moveIn(ctx, m.Slot, m.Path)
}

// Obstacles implements Step.
func (m *MoveOut) Obstacles(_ context.Context, site *Site) ([]vcs.Obstacle, error) {
	if !files.Exists(site.State.SlotPath(m.Slot)) {
		return nil, nil
	}
	return site.obstaclesToArrival(m.Path)
}

// RedoObstacles implements Step.
func (m *MoveOut) RedoObstacles(ctx context.Context, site *Site) ([]vcs.Obstacle, error) {
	if err := site.checkWayTo(m.Path); err != nil {
		return nil, err
	}
	if !files.Exists(site.Path(m.Path)) {
		return nil, errDeleted
	}
	return site.obstaclesToParking(ctx, m.Path, m.Slot, m.heldWork, vcs.Rerun)
}

// MoveIn puts a tree from the state directory in its place.
type MoveIn struct {
	Slot state.Slot `json:"shelf"`
	Path string     `json:"path"`
	heldWork
}

// Kind implements Step.
func (*MoveIn) Kind() string { return "unshelve" }

// Subject implements Step.
func (m *MoveIn) Subject() string { return m.Path }

// Reach implements Step.
func (*MoveIn) Reach() Reach { return Paths }

func (m *MoveIn) observe(ctx context.Context, site *Site) {
	repo, err := site.Systems.Open(site.State.SlotPath(m.Slot))
	if err != nil || !m.Slot.In(state.Parked) {
		return
	}
	m.HeldInFull = true
	if !site.isNewClone(m.Slot) {
		m.Held = vcs.WorkIn(ctx, repo).Counts()
	}
}

// Do implements Step.
func (m *MoveIn) Do(ctx context.Context, site *Site) error {
	return site.moveIn(ctx, m.Slot, m.Path)
}

// Revert implements Step.
func (m *MoveIn) Revert(ctx context.Context, site *Site) error {
	if files.Exists(site.State.SlotPath(m.Slot)) || !site.holdsTree(m.Path) {
		return nil
	}
	return site.moveOut(ctx, m.Path, m.Slot)
}

// Obstacles implements Step.
func (m *MoveIn) Obstacles(ctx context.Context, site *Site) ([]vcs.Obstacle, error) {
	if files.Exists(site.State.SlotPath(m.Slot)) {
		return nil, nil
	}
	return site.obstaclesToParking(ctx, m.Path, m.Slot, m.heldWork, vcs.MoveAway)
}

// RedoObstacles implements Step.
func (m *MoveIn) RedoObstacles(_ context.Context, site *Site) ([]vcs.Obstacle, error) {
	if !files.Exists(site.State.SlotPath(m.Slot)) {
		return nil, errDeleted
	}
	return site.obstaclesToArrival(m.Path)
}

func (s *Site) obstaclesToArrival(path string) ([]vcs.Obstacle, error) {
	if err := s.checkWayTo(path); err != nil || files.IsVacant(s.Path(path)) {
		return nil, err
	}
	return []vcs.Obstacle{occupied}, nil
}

var occupied = vcs.Obstacle{Problem: "something else is at this path now", Remedy: vcs.MoveAway}

// heldWork counts the work in a tree, as it goes into or comes out of a parked slot.
type heldWork struct {
	Held vcs.Work `json:"held,omitzero"`
	// HeldInFull is false in the record of a release that counted only Work.Plain.
	HeldInFull bool `json:"heldInFull,omitempty"`
}

func (w heldWork) isOutdatedBy(now vcs.Work) bool {
	if !w.HeldInFull && now.Unreadable == 0 {
		now = now.Plain()
	}
	return !now.IsNone() && now.Counts() != w.Held
}

// obstaclesToParking objects to parking a tree with other work than it held when it was last parked. Work
// travels with a tree that only changes its path.
func (s *Site) obstaclesToParking(ctx context.Context, path string, slot state.Slot, held heldWork, remedy vcs.Remedy) ([]vcs.Obstacle, error) {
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
