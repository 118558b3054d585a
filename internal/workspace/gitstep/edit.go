package gitstep

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// Edit changes files of a tree and its index, and leaves HEAD where it is.
type Edit struct {
	Path  string    `json:"path"`
	Edits git.Edits `json:"edits"`
}

func (*Edit) Kind() string            { return "edit" }
func (e *Edit) Subject() string       { return e.Path }
func (*Edit) Reach() journal.Reach    { return journal.Checkout }
func (*Edit) Verb() string            { return "changed files of" }
func (e *Edit) Needs() []vcs.Revision { return []vcs.Revision{e.Edits.Holder} }
func (e *Edit) FilesInTree() []string { return e.Edits.Paths() }

func (e *Edit) Do(ctx context.Context, site *journal.Site) error {
	return in(site, e.Path, func(repo *git.Repository) error { return repo.ApplyEdits(ctx, e.Edits) })
}

func (e *Edit) Revert(ctx context.Context, site *journal.Site) error {
	return ifPresent(site, e.Path, func(repo *git.Repository) error { return repo.RevertEdits(ctx, e.Edits) })
}

func (e *Edit) Obstacles(ctx context.Context, site *journal.Site) ([]vcs.Obstacle, error) {
	return obstaclesIn(site, e.Path, func(repo *git.Repository) ([]vcs.Obstacle, error) { return repo.EditObstacles(ctx, e.Edits.Reversed()) })
}

func (e *Edit) RedoObstacles(ctx context.Context, site *journal.Site) ([]vcs.Obstacle, error) {
	return obstaclesIn(site, e.Path, func(repo *git.Repository) ([]vcs.Obstacle, error) { return repo.EditObstacles(ctx, e.Edits) })
}
