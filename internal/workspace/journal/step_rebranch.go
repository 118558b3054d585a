package journal

import (
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Rebranch puts a tree on another branch at the same revision.
type Rebranch struct {
	Path   string       `json:"path"`
	Change vcs.Rebranch `json:"change"`
}

// Kind implements Step.
func (*Rebranch) Kind() string { return "rebranch" }

// Subject implements Step.
func (r *Rebranch) Subject() string { return r.Path }

// Reach implements Step.
func (*Rebranch) Reach() Reach { return Checkout }

// Needs implements Needer.
func (r *Rebranch) Needs() []vcs.Revision { return r.Change.Needs() }

// Do implements Step.
func (r *Rebranch) Do(ctx context.Context, site *Site) error {
	repo, err := site.Open(r.Path)
	if err != nil {
		return err
	}
	return withBranches(repo, func(repo vcs.Rebrancher) error { return repo.Rebranch(ctx, r.Change) })
}

// Revert implements Step.
func (r *Rebranch) Revert(ctx context.Context, site *Site) error {
	return site.IfPresent(r.Path, func(repo vcs.Repository) error {
		return withBranches(repo, func(repo vcs.Rebrancher) error { return repo.Unbranch(ctx, r.Change) })
	})
}

// Obstacles implements Step.
func (r *Rebranch) Obstacles(ctx context.Context, site *Site) ([]vcs.Obstacle, error) {
	return site.obstaclesIfPresent(r.Path, func(repo vcs.Repository) ([]vcs.Obstacle, error) { return r.obstaclesIn(ctx, repo, true) })
}

// RedoObstacles implements Step.
func (r *Rebranch) RedoObstacles(ctx context.Context, site *Site) ([]vcs.Obstacle, error) {
	repo, err := site.openForRedo(r.Path)
	if err != nil {
		return nil, err
	}
	return r.obstaclesIn(ctx, repo, false)
}

func (r *Rebranch) obstaclesIn(ctx context.Context, repo vcs.Repository, isDone bool) (obstacles []vcs.Obstacle, err error) {
	if err := vcs.CheckNoLocks(repo); err != nil {
		return nil, err
	}
	err = withBranches(repo, func(repo vcs.Rebrancher) (err error) {
		obstacles, err = repo.RebranchObstacles(ctx, r.Change, isDone)
		return err
	})
	return obstacles, err
}

func withBranches(repo vcs.Repository, use func(vcs.Rebrancher) error) error {
	if repo, hasBranches := repo.(vcs.Rebrancher); hasBranches {
		return use(repo)
	}
	return errors.New("it is now a repository with only one branch")
}
