package journal

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Repoint changes the URL of a repository's origin.
type Repoint struct {
	Path string `json:"path"`
	Old  string `json:"old"`
	New  string `json:"new"`
}

// Kind implements Step.
func (*Repoint) Kind() string { return "repoint" }

// Subject implements Step.
func (r *Repoint) Subject() string { return r.Path }

// Reach implements Step.
func (*Repoint) Reach() Reach { return Settings }

// Do implements Step.
func (r *Repoint) Do(ctx context.Context, site *Site) error {
	repo, err := site.Open(r.Path)
	if err != nil {
		return err
	}
	if origin, err := repo.Origin(ctx); err != nil {
		return err
	} else if origin != r.Old && origin != r.New {
		return vcs.Outdated("its origin was changed")
	}
	return repo.SetOrigin(ctx, r.New)
}

// Revert implements Step. An origin that the user has set since is theirs, and stays.
func (r *Repoint) Revert(ctx context.Context, site *Site) error {
	return site.IfPresent(r.Path, func(repo vcs.Repository) error {
		origin, err := repo.Origin(ctx)
		if err != nil || origin != r.New {
			return err
		}
		return repo.SetOrigin(ctx, r.Old)
	})
}

// Obstacles implements Step.
func (*Repoint) Obstacles(context.Context, *Site) ([]vcs.Obstacle, error) { return nil, nil }

// RedoObstacles implements Step.
func (r *Repoint) RedoObstacles(ctx context.Context, site *Site) ([]vcs.Obstacle, error) {
	repo, err := site.openForRedo(r.Path)
	if err != nil {
		return nil, err
	}
	if origin, err := repo.Origin(ctx); err != nil || origin == r.Old || origin == r.New {
		return nil, err
	}
	return []vcs.Obstacle{{Problem: "its origin has been changed since", Remedy: vcs.Rerun}}, nil
}
