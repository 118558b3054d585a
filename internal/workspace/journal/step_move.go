package journal

import (
	"context"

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
		if vcs.Lists(added, commit.Revision) {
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
	return site.IfPresent(m.Path, func(repo vcs.Repository) error { return repo.Revert(ctx, m.Move) })
}

// Obstacles implements Step.
func (m *Move) Obstacles(ctx context.Context, site *Site) ([]vcs.Obstacle, error) {
	return site.obstaclesIfPresent(m.Path, func(repo vcs.Repository) ([]vcs.Obstacle, error) {
		if err := vcs.CheckNoLocks(repo); err != nil {
			return nil, err
		}
		obstacles, err := repo.Obstacles(ctx, m.Move)
		if err != nil {
			return obstacles, err
		}
		pushed, err := firstPushed(ctx, repo, m.Move.To.Revision, m.Own)
		if pushed != "" {
			err = &PushedError{Commit: pushed, From: m.Move.From.Revision, To: m.Move.To.Revision}
		}
		return obstacles, err
	})
}

// RedoObstacles implements Step. It plans the move anew, and compares.
func (m *Move) RedoObstacles(ctx context.Context, site *Site) ([]vcs.Obstacle, error) {
	repo, err := site.openForRedo(m.Path)
	if err != nil {
		return nil, err
	}
	if err := vcs.CheckNoLocks(repo); err != nil {
		return nil, err
	}
	move := m.Move
	if obstacles, err := repo.Obstacles(ctx, move); err != nil || len(obstacles) > 0 {
		return m.towardsStart(obstacles), err
	}
	fresh, impact, err := repo.Prepare(ctx, move.Goal())
	if err != nil {
		return nil, err
	}
	return move.Departures(fresh, impact), nil
}

// towardsStart makes the remedies lead to where the move starts, and not to where it ends.
func (m *Move) towardsStart(obstacles []vcs.Obstacle) []vcs.Obstacle {
	for i, obstacle := range obstacles {
		switch {
		case obstacle.Submodule != "" || obstacle.Want != m.Move.To:
		case obstacle.Now.Branch != "" && obstacle.Now.Branch == m.Move.To.Branch:
			obstacles[i].Want.Revision = m.Move.BranchWas
		default:
			obstacles[i].Want = m.Move.From
		}
	}
	return obstacles
}
