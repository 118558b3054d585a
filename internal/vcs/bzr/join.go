package bzr

import (
	"bytes"
	"context"
	"errors"
	"io/fs"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

type replayArgs struct {
	Tip  vcs.Revision `json:"tip"`
	Base vcs.Revision `json:"base"`
	Onto vcs.Revision `json:"onto"`
}

// Join implements vcs.Joins. With a File it always merges, as Bazaar's users do.
func (r *Repository) Join(ctx context.Context, j vcs.Join) (result vcs.Revision, rebased bool, err error) {
	if rebased = j.Rebase && j.File == ""; rebased {
		result, err = ask[vcs.Revision](ctx, r, "rebase", replayArgs{j.Tip, j.Base, j.Other})
	} else {
		result, err = r.merge(ctx, j)
	}
	if conflict, ok := errors.AsType[*vcs.ConflictError](err); ok {
		// Even after a rebase: for that, Breezy needs a plugin and a second branch.
		conflict.ByHand = vcs.MergeCommand(j.Other)
	}
	return result, rebased, err
}

// Merges implements vcs.Joins.
func (r *Repository) Merges(ctx context.Context, tip vcs.Revision, exclude ...vcs.Revision) ([]vcs.Commit, error) {
	return ask[[]vcs.Commit](ctx, r, "merges", rangeArgs{tip, exclude})
}

// RebaseLoses implements vcs.Joins. A rebase replays a merge as a merge, with all that it changed.
func (*Repository) RebaseLoses(context.Context, vcs.Revision) (bool, error) { return false, nil }

// FlatteningDiffers implements vcs.Joins. A rebase flattens nothing.
func (*Repository) FlatteningDiffers(context.Context, vcs.Join) (bool, error) { return false, nil }

func (r *Repository) merge(ctx context.Context, j vcs.Join) (vcs.Revision, error) {
	settled, err := r.mergeFile(ctx, j)
	if err != nil {
		return "", err
	}
	n, err := r.readNotes()
	if err != nil {
		return "", err
	}
	return ask[vcs.Revision](ctx, r, "merge", struct {
		Tip     vcs.Revision      `json:"tip"`
		Other   vcs.Revision      `json:"other"`
		Message string            `json:"message"`
		Driver  string            `json:"merge_driver"`
		Settled map[string][]byte `json:"settled"`
	}{j.Tip, j.Other, j.Message, n.MergeDriver, settled})
}

// mergeFile returns, by its path, what the caller makes of j.File if both sides changed it differently.
func (r *Repository) mergeFile(ctx context.Context, j vcs.Join) (map[string][]byte, error) {
	if j.File == "" {
		return nil, nil
	}
	base, failures := r.CommonAncestor(ctx, j.Tip, j.Other)
	read := func(rev vcs.Revision) []byte {
		data, err := r.ReadFile(ctx, rev, j.File)
		if !errors.Is(err, fs.ErrNotExist) {
			failures = errors.Join(failures, err)
		}
		return data
	}
	sides := vcs.Sides{Base: read(base), This: read(j.Tip), Other: read(j.Other)}
	same := func(a, b []byte) bool { return (a == nil) == (b == nil) && bytes.Equal(a, b) }
	if failures != nil || same(sides.Base, sides.This) || same(sides.Base, sides.Other) || same(sides.This, sides.Other) {
		return nil, failures
	}
	merged, err := j.MergeFile(sides, false)
	return map[string][]byte{j.File: merged}, err
}
