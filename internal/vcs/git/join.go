package git

import (
	"bytes"
	"context"
	"errors"
	"io/fs"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Join implements vcs.Joins, in a scratch worktree.
func (r *Repository) Join(ctx context.Context, j vcs.Join) (result vcs.Revision, rebased bool, err error) {
	if j.Rebase {
		result, err = r.rebase(ctx, j)
	} else {
		result, err = r.merge(ctx, j)
	}
	return result, j.Rebase, err
}

// inScratch runs the work of j in a scratch worktree at start, and returns where that ends.
func (r *Repository) inScratch(ctx context.Context, j vcs.Join, start vcs.Revision, work func(scratch *Repository) error) (result vcs.Revision, err error) {
	err = r.withScratch(ctx, start, func(scratch *Repository) (err error) {
		scratch.traits.SignsNothing = j.Unsigned
		if err := work(scratch); err != nil {
			return err
		}
		result, err = scratch.ref(ctx, "HEAD")
		return err
	})
	return result, err
}

// sidesOf returns the versions of j.File that are for j.MergeFile, or nil.
func (r *Repository) sidesOf(ctx context.Context, j vcs.Join, base, this, other vcs.Revision) (*vcs.Sides, error) {
	if j.File == "" {
		return nil, nil
	}
	var data [3][]byte
	for i, rev := range []vcs.Revision{base, this, other} {
		if rev == "" {
			continue
		}
		var err error
		if data[i], err = r.ReadFile(ctx, rev, j.File); errors.Is(err, fs.ErrNotExist) && i > 0 {
			return nil, nil
		} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	if bytes.Equal(data[0], data[1]) || bytes.Equal(data[0], data[2]) && !j.Picks || bytes.Equal(data[1], data[2]) {
		return nil, nil
	}
	return &vcs.Sides{Base: data[0], This: data[1], Other: data[2]}, nil
}

// byHand returns the shortest command that starts the same merge or rebase in the working tree.
func (r *Repository) byHand(ctx context.Context, j vcs.Join) string {
	if !j.Rebase {
		return vcs.MergeCommand(j.Other)
	}
	if isPlain, _ := r.Contains(ctx, j.Other, j.Base); j.Base != "" && !isPlain {
		return "git rebase --onto " + j.Other.Short() + " " + j.Base.Short()
	}
	return "git rebase " + j.Other.Short()
}
