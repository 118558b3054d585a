package git

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// maxTreeSize bounds what ReadTree holds in memory.
const maxTreeSize = 16 * meta.MaxFileSize

// ReadTree returns, by their path from dir, the regular files below dir in rev that are wanted. dir is "." for the
// root. Unlike ReadFiles it bounds their total size, before it reads any.
func (r *Repository) ReadTree(ctx context.Context, rev vcs.Revision, dir string, wanted func(path string) bool) (map[string][]byte, error) {
	listing, err := r.run(ctx, "--literal-pathspecs", "ls-tree", "-r", "-l", "-z", "--full-tree", string(rev), "--", dir)
	if err != nil {
		return nil, err
	}
	var paths []string
	var ids []vcs.Revision
	total := 0
	for _, record := range splitNUL(listing) {
		entry := parseTreeEntry(record)
		path := strings.TrimPrefix(entry.path, dir+"/")
		if !isRegular(entry.version) || !wanted(path) {
			continue
		}
		if total += entry.size; total > maxTreeSize {
			return nil, fmt.Errorf("the files up to %s are larger than the limit of %d MiB", path, maxTreeSize>>20)
		}
		paths, ids = append(paths, path), append(ids, entry.ID)
	}
	blobs, err := r.ReadBlobs(ctx, ids)
	if err != nil {
		return nil, err
	}
	found := make(map[string][]byte, len(paths))
	for i, path := range paths {
		found[path] = blobs[ids[i]]
	}
	return found, nil
}

// ReadTree returns the regular files of rev that are wanted, by path.
func (m *Mirror) ReadTree(ctx context.Context, rev vcs.Revision, wanted func(path string) bool) (map[string][]byte, error) {
	return m.repo.ReadTree(ctx, rev, ".", wanted)
}

// A treeEntry is one record of git ls-tree. It has a size only if git was asked for that.
type treeEntry struct {
	version
	path string
	size int
}

func parseTreeEntry(record string) treeEntry {
	head, path, _ := strings.Cut(strings.TrimSuffix(record, "\x00"), "\t")
	mode, rest, _ := strings.Cut(head, " ")
	_, rest, _ = strings.Cut(rest, " ")
	id, digits, hasSize := strings.Cut(rest, " ")
	entry := treeEntry{version: parseVersion(mode, id), path: path}
	if hasSize {
		entry.size, _ = strconv.Atoi(strings.TrimSpace(digits))
	}
	return entry
}
