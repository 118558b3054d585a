package git

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"slices"

	"github.com/go-git/go-git/v5/plumbing/filemode"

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

// changedByBoth returns the versions of a file that both sides have changed differently, or nil.
func (r *Repository) changedByBoth(ctx context.Context, file string, base, this, other vcs.Revision) (*vcs.Sides, error) {
	var data [3][]byte
	for i, rev := range []vcs.Revision{base, this, other} {
		if rev == "" {
			continue
		}
		var err error
		if data[i], err = r.ReadFile(ctx, rev, file); errors.Is(err, fs.ErrNotExist) && i > 0 {
			return nil, nil
		} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	if bytes.Equal(data[0], data[1]) || bytes.Equal(data[0], data[2]) || bytes.Equal(data[1], data[2]) {
		return nil, nil
	}
	return &vcs.Sides{Base: data[0], This: data[1], Other: data[2]}, nil
}

// stageMergedFile stages what j.MergeFile makes of sides, if there are any, after a merge or
// cherry-pick that ended with failure. A conflict in that file alone is no error.
func (r *Repository) stageMergedFile(ctx context.Context, j vcs.Join, sides *vcs.Sides, failure error) error {
	if failure != nil {
		failure = r.conflictOr(ctx, j, failure)
		conflict, ok := errors.AsType[*vcs.ConflictError](failure)
		if !ok || sides == nil {
			return failure
		}
		if conflict.Paths = slices.DeleteFunc(conflict.Paths, func(path string) bool { return path == j.File }); len(conflict.Paths) > 0 {
			return conflict
		}
	}
	if sides == nil {
		return nil
	}
	data, err := j.MergeFile(*sides, j.Rebase)
	if err != nil {
		return err
	}
	id, err := r.WriteBlob(ctx, append([]byte{}, data...))
	if err != nil {
		return err
	}
	return r.setEntries(ctx, map[string]version{j.File: {Mode: filemode.Regular, ID: id}})
}

// conflictOr returns a *vcs.ConflictError if the index has conflicts, and else failure.
func (r *Repository) conflictOr(ctx context.Context, j vcs.Join, failure error) error {
	var paths []string
	if index, err := r.index(ctx); err == nil {
		for _, entry := range index.Entries {
			if entry.Stage != 0 {
				paths = append(paths, entry.Path)
			}
		}
	}
	if len(paths) == 0 {
		return failure
	}
	return &vcs.ConflictError{Paths: slices.Compact(paths), ByHand: r.byHand(ctx, j)}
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
