package git

import (
	"context"
	"io/fs"
	"path"
	"slices"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// ListDir returns the sorted names in a directory of rev, or nil if dir is a file. The error wraps
// fs.ErrNotExist if it is neither.
func (r *Repository) ListDir(ctx context.Context, rev vcs.Revision, dir string) ([]string, error) {
	if dir != "." {
		found, err := r.versionAt(ctx, rev, dir)
		if err != nil || found.ID != "" && found.Mode != filemode.Dir {
			return nil, err
		}
	}
	out, err := r.run(ctx, "--literal-pathspecs", "ls-tree", "-z", "--name-only", string(rev), "--", dir+"/")
	var names []string
	for _, entry := range splitNUL(out) {
		names = append(names, path.Base(entry))
	}
	if err == nil && names == nil {
		err = &fs.PathError{Op: "list", Path: dir, Err: fs.ErrNotExist}
	}
	slices.Sort(names)
	return names, err
}
