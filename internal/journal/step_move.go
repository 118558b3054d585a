package journal

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Move takes a working tree to another revision or branch.
type Move struct {
	Path string   `json:"path"`
	Move vcs.Move `json:"move"`
}

// Kind implements Step.
func (*Move) Kind() string { return "move" }

// Subject implements Step.
func (m *Move) Subject() string { return m.Path }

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
		if locks := repo.Locks(); len(locks) > 0 {
			return &vcs.LockError{Files: locks}
		}
		obstacles, err = repo.Obstacles(ctx, m.Move)
		return err
	})
	return obstacles, err
}

// ifPresent does nothing for a repository that the user has deleted since: it has nothing to revert.
func (s *Site) ifPresent(path string, use func(vcs.Repository) error) error {
	repo, err := s.Open(path)
	if vcs.IsNoRepository(err) {
		return nil
	}
	if err != nil {
		return err
	}
	return use(repo)
}
