package git

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// InScratch calls use with a directory that holds the files of rev, and removes that afterwards.
func (r *Repository) InScratch(ctx context.Context, rev vcs.Revision, use func(dir string) error) error {
	return r.withScratch(ctx, rev, func(scratch *Repository) error { return use(scratch.Dir()) })
}

// SetAside saves the files at these paths, and then makes them as HEAD has them.
func (r *Repository) SetAside(ctx context.Context, paths []string) (vcs.Saved, error) {
	at, err := r.Position(ctx)
	if err != nil {
		return vcs.Saved{}, err
	}
	saved, err := r.Save(ctx, paths)
	if err != nil {
		return saved, err
	}
	return saved, r.discardSaved(ctx, vcs.Move{From: at, Saved: &saved})
}
