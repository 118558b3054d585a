package git

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// findCopy returns the index of the first candidate that has the change between two commits, or -1.
// An equal patch does not prove that: the same lines may have changed at another place in the file.
func (r *Repository) findCopy(ctx context.Context, from, to vcs.Revision, candidates []vcs.Revision) (int, error) {
	for i, candidate := range candidates {
		if has, err := r.hasChange(ctx, candidate, from, to); err != nil {
			return -1, err
		} else if has {
			return i, nil
		}
	}
	return -1, nil
}

// hasChange reports whether merging the change between two commits into holder would add nothing.
func (r *Repository) hasChange(ctx context.Context, holder, from, to vcs.Revision) (bool, error) {
	changed, err := r.treeDiff(ctx, from, to)
	if err != nil {
		return false, err
	}
	apart, err := r.treeDiff(ctx, to, holder)
	if err != nil {
		return false, err
	}
	for path := range changed {
		if versions := apart[path]; versions.From.ID == versions.To.ID {
			continue
		}
		if has, err := r.fileHasChange(ctx, path, holder, from, to); !has {
			return false, err
		}
	}
	return true, nil
}

func (r *Repository) fileHasChange(ctx context.Context, path string, holder, from, to vcs.Revision) (bool, error) {
	dir, err := os.MkdirTemp("", "scmproj-compare-")
	if err != nil {
		return false, err
	}
	defer os.RemoveAll(dir)
	var names [3]string
	var texts [3][]byte
	for i, rev := range []vcs.Revision{from, holder, to} {
		if texts[i], err = r.ReadFile(ctx, rev, path); errors.Is(err, fs.ErrNotExist) || errors.Is(err, vcs.ErrTooLarge) {
			return false, nil
		} else if err != nil {
			return false, err
		}
		names[i] = filepath.Join(dir, strconv.Itoa(i))
		if err := os.WriteFile(names[i], texts[i], 0o600); err != nil {
			return false, err
		}
	}
	if bytes.Equal(texts[0], texts[2]) {
		// Only its mode changed.
		return true, nil
	}
	if slices.ContainsFunc(texts[:], func(text []byte) bool { return bytes.IndexByte(text, 0) >= 0 }) {
		// git merges no binary file, and this one is not the same.
		return false, nil
	}
	merged, conflicts, err := r.system.MergeText(ctx, names[0], names[1], names[2])
	return err == nil && conflicts == 0 && bytes.Equal(merged, texts[1]), err
}

// HoldsChange reports whether two commits differ, and holder has all of that change, modes included. Unlike
// Landed, it does not ask for a commit of holder that made just that change.
func (r *Repository) HoldsChange(ctx context.Context, holder, from, to vcs.Revision) (bool, error) {
	changed, err := r.treeDiff(ctx, from, to)
	if err != nil || len(changed) == 0 {
		return false, err
	}
	apart, err := r.treeDiff(ctx, to, holder)
	if err != nil {
		return false, err
	}
	for path, change := range changed {
		if change.From.Mode != change.To.Mode && apart[path].From.Mode != apart[path].To.Mode {
			return false, nil
		}
	}
	return r.hasChange(ctx, holder, from, to)
}
