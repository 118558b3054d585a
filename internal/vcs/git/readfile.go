package git

import (
	"context"
	"errors"
	"io/fs"
	"strconv"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitobject"
	"github.com/scmproj/git-scmproj/meta"
)

// ReadFile returns a regular file of rev.
func (r *Repository) ReadFile(ctx context.Context, rev vcs.Revision, path string) ([]byte, error) {
	found, err := r.versionAt(ctx, rev, path)
	if err != nil {
		return nil, err
	}
	if !isRegular(found) {
		return nil, &fs.PathError{Op: "read", Path: path, Err: fs.ErrNotExist}
	}
	data, err := r.readBlob(ctx, found.ID)
	if errors.Is(err, vcs.ErrTooLarge) {
		err = &fs.PathError{Op: "read", Path: path, Err: err}
	}
	return data, err
}

// versionAt returns what rev holds at path.
func (r *Repository) versionAt(ctx context.Context, rev vcs.Revision, path string) (version, error) {
	objects := r.objects()
	defer objects.Close()
	if commit, err := objects.Commit(rev); err == nil {
		if found, err := objects.Lookup(commit.Tree, path); err == nil {
			return found, nil
		}
	}
	if _, err := r.peel(ctx, rev); err != nil {
		return version{}, err
	}
	list := call{Args: []string{"--literal-pathspecs", "ls-tree", "-z", "--full-tree", string(rev), "--", path}}
	out, err := r.execDownloading(ctx, list)
	if entry := parseTreeEntry(string(out.Stdout)); entry.path == path {
		return entry.version, err
	}
	return version{}, err
}

// readBlob returns a blob's content, or vcs.ErrTooLarge.
func (r *Repository) readBlob(ctx context.Context, id vcs.Revision) ([]byte, error) {
	objects := r.objects()
	defer objects.Close()
	if _, data, err := objects.Read(id); err == nil {
		return data, nil
	} else if errors.Is(err, gitobject.ErrTooLarge) {
		return nil, vcs.ErrTooLarge
	}
	out, err := r.execDownloading(ctx, call{Args: []string{"cat-file", "-s", string(id)}})
	if err != nil {
		return nil, err
	}
	if size, err := strconv.Atoi(strings.TrimSpace(string(out.Stdout))); err != nil || size > meta.MaxFileSize {
		return nil, vcs.ErrTooLarge
	}
	out, err = r.exec(ctx, call{Args: []string{"cat-file", "blob", string(id)}})
	return append([]byte{}, out.Stdout...), err
}

// ReadFiles returns, by path, the regular files of rev that are wanted.
func (r *Repository) ReadFiles(ctx context.Context, rev vcs.Revision, isWanted func(path string) bool) (map[string][]byte, error) {
	tree, err := r.treeDiff(ctx, "", rev)
	if err != nil {
		return nil, err
	}
	objects := r.objects()
	defer objects.Close()
	found := map[string][]byte{}
	for path, d := range tree {
		if !isRegular(d.To) || !isWanted(path) {
			continue
		}
		if _, found[path], err = objects.Read(d.To.ID); err != nil {
			found[path], err = r.readBlob(ctx, d.To.ID)
		}
		if err != nil {
			return nil, &fs.PathError{Op: "read", Path: path, Err: err}
		}
	}
	return found, nil
}

func isRegular(v version) bool { return v.Mode == filemode.Regular || v.Mode == filemode.Executable }

// ReadStaged returns a file of the index with the line ends and filters of this tree, or nil.
func (r *Repository) ReadStaged(ctx context.Context, path string) []byte {
	out, _ := r.exec(ctx, call{Args: []string{"cat-file", "--filters", ":0:" + path}})
	return out.Stdout
}
