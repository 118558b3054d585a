package bzr

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Position implements vcs.Tree. It is the tree's revision, which `brz update -r` can part from the
// tip of the branch.
func (r *Repository) Position(context.Context) (vcs.Position, error) {
	parents, err := r.parents()
	if err != nil || len(parents) == 0 {
		return vcs.Position{}, err
	}
	return vcs.Position{Revision: parents[0]}, nil
}

// Underway implements vcs.Tree.
func (r *Repository) Underway(context.Context) string {
	parents, _ := r.parents()
	plan, _ := files.Read(r.control("checkout/rebase-plan"))
	switch {
	case len(plan) > 0:
		return "rebase"
	case len(parents) > 1 || len(r.conflictList()) > 0:
		return "merge"
	case files.Exists(r.control("bisect")):
		return "bisect"
	default:
		return ""
	}
}

// conflictList returns the text in which Breezy lists the unsettled conflicts, without its heading.
func (r *Repository) conflictList() []byte {
	data, _ := files.Read(r.control("checkout/conflicts"))
	_, list, _ := bytes.Cut(data, []byte("\n"))
	return bytes.TrimSpace(list)
}

// Changes implements vcs.Tree. A commit takes every change to a versioned file, so all of those are staged.
func (r *Repository) Changes(ctx context.Context) ([]vcs.Change, error) { return r.changes(ctx, false) }

// ChangesByFile is Changes with each untracked file by itself. Only a repository then ends in a slash.
func (r *Repository) ChangesByFile(ctx context.Context) ([]vcs.Change, error) {
	return r.changes(ctx, true)
}

func (r *Repository) changes(ctx context.Context, byFile bool) ([]vcs.Change, error) {
	n, err := r.readNotes()
	if err != nil || r.surelyClean(n.Excluded) {
		return nil, err
	}
	return ask[[]vcs.Change](ctx, r, "changes", struct {
		statusArgs
		ByFile bool `json:"by_file"`
	}{statusArgs{n.Excluded}, byFile})
}

// Tracks implements vcs.Tree.
func (r *Repository) Tracks(_ context.Context, path string) (bool, error) {
	rows, err := r.rows()
	return slices.ContainsFunc(rows, func(row row) bool {
		return row.path == path && (row.working.kind == 'f' || row.working.kind == 'l')
	}), err
}

// Versioned implements vcs.Tree.
func (r *Repository) Versioned(_ context.Context, path string) (map[string]vcs.Entry, error) {
	rows, err := r.rows()
	kinds := map[byte]vcs.Entry{'f': vcs.File, 'l': vcs.Symlink, 't': vcs.Submodule}
	found := map[string]vcs.Entry{}
	for _, row := range rows {
		if entry := kinds[row.working.kind]; entry != vcs.Absent && vet.Within(row.path, path) {
			found[row.path] = entry
		}
	}
	return found, err
}

// Conflict implements vcs.Tree. The sides are the copies that the merge left beside the file.
func (r *Repository) Conflict(ctx context.Context, path string) (*vcs.Sides, error) {
	if !bytes.Contains(r.conflictList(), []byte(path)) {
		return nil, nil
	}
	copies, err := ask[*struct{ Base, This, Other string }](ctx, r, "conflict_sides", struct {
		Path string `json:"path"`
	}{path})
	if err != nil || copies == nil {
		return nil, err
	}
	var failures error
	read := func(name string) []byte {
		if name == "" {
			return nil
		}
		data, err := textfile.ReadBytes(filepath.Join(r.dir, filepath.FromSlash(name)))
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		}
		failures = errors.Join(failures, err)
		return append([]byte{}, data...)
	}
	sides := &vcs.Sides{Base: read(copies.Base), This: read(copies.This), Other: read(copies.Other)}
	if failures != nil || sides.This == nil && sides.Other == nil {
		return nil, failures
	}
	return sides, nil
}

// Pointers implements vcs.Tree.
func (*Repository) Pointers(context.Context) ([]vcs.Pointer, error) { return nil, nil }
