package journal

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Move takes a working tree to another revision or branch.
type Move struct {
	Path string   `json:"path"`
	Move vcs.Move `json:"move"`
	// Own lists the unpublished commits that the move put on the branch, as by a merge or a rebase.
	Own []vcs.Revision `json:"own,omitempty"`
}

// Kind implements Step.
func (*Move) Kind() string { return "move" }

// Subject implements Step.
func (m *Move) Subject() string { return m.Path }

// Reach implements Step.
func (*Move) Reach() Reach { return Checkout }

// Needs implements Needer.
func (m *Move) Needs() []vcs.Revision { return m.Move.Needs() }

func (m *Move) observe(ctx context.Context, site *Site) {
	move := m.Move
	was := move.BranchWas
	if move.From.Branch == move.To.Branch {
		was = move.From.Revision
	}
	if was == "" || was == move.To.Revision {
		return
	}
	repo, err := site.Open(m.Path)
	if err != nil {
		return
	}
	outgoing, _ := repo.Outgoing(ctx, move.To.Revision)
	if len(outgoing) == 0 {
		return
	}
	added, _ := repo.Log(ctx, move.To.Revision, was)
	for _, commit := range outgoing {
		if holds(added, commit.Revision) {
			m.Own = append(m.Own, commit.Revision)
		}
	}
}

// Do implements Step.
func (m *Move) Do(ctx context.Context, site *Site) error {
	repo, err := site.Open(m.Path)
	if err != nil {
		return err
	}
	return repo.Apply(ctx, m.Move)
}

// Revert implements Step.
func (m *Move) Revert(ctx context.Context, site *Site) error {
	return site.ifPresent(m.Path, func(repo vcs.Repository) error { return repo.Revert(ctx, m.Move) })
}

// Obstacles implements Step.
func (m *Move) Obstacles(ctx context.Context, site *Site) (obstacles []string, err error) {
	err = site.ifPresent(m.Path, func(repo vcs.Repository) (err error) {
		if err := checkUnlocked(repo); err != nil {
			return err
		}
		if obstacles, err = repo.Obstacles(ctx, m.Move); err != nil {
			return err
		}
		return checkUnpushed(ctx, repo, m.Move.To.Revision, m.Own)
	})
	return obstacles, err
}

// RedoObstacles implements Step. It plans the move anew, and compares.
func (m *Move) RedoObstacles(ctx context.Context, site *Site) ([]string, error) {
	repo, err := site.openForRedo(m.Path)
	if err != nil {
		return nil, err
	}
	if err := checkUnlocked(repo); err != nil {
		return nil, err
	}
	move := m.Move
	if obstacles, err := repo.Obstacles(ctx, move); err != nil || len(obstacles) > 0 {
		return obstacles, err
	}
	fresh, impact, err := repo.Prepare(ctx, vcs.Goal{
		Revision: move.To.Revision, Branch: move.To.Branch, SparseWas: move.SparseFrom,
		Source: vcs.Source{Sparse: move.SparseTo, Submodules: move.Submodules},
	})
	switch {
	case err != nil:
		return nil, err
	case fresh.From != move.From:
		return []string{difference(vcs.Head{Position: fresh.From}, vcs.Head{Position: move.From})}, nil
	case move.To.Branch != "" && fresh.BranchWas != move.BranchWas:
		return []string{"the branch " + move.To.Branch + " has moved since"}, nil
	case !maps.Equal(fresh.Inner, move.Inner):
		return []string{"a submodule has moved since"}, nil
	}
	var obstacles []string
	for _, path := range impact.Overwritten {
		if move.Saved == nil || !slices.Contains(move.Saved.Paths, path) {
			obstacles = append(obstacles, path+" has changed since")
		}
	}
	return obstacles, nil
}

func checkUnlocked(repo vcs.Repository) error {
	if locks := repo.Locks(); len(locks) > 0 {
		return &vcs.LockError{Files: locks}
	}
	return nil
}
