package git

import (
	"bytes"
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// maxTreeSize bounds what ReadTree holds in memory.
const maxTreeSize = 16 * meta.MaxFileSize

// ReadTree returns, by their path from dir, the regular files below dir in rev that are wanted. dir
// is "." for the root.
func (r *Repository) ReadTree(ctx context.Context, rev vcs.Revision, dir string, wanted func(path string) bool) (map[string][]byte, error) {
	listing, err := r.run(ctx, "--literal-pathspecs", "ls-tree", "-r", "-l", "-z", "--full-tree", string(rev), "--", dir)
	if err != nil {
		return nil, err
	}
	var paths, ids []string
	var sizes []int
	total := 0
	for _, record := range splitNUL(listing) {
		head, path, _ := strings.Cut(record, "\t")
		fields, path := strings.Fields(head), strings.TrimPrefix(path, dir+"/")
		if len(fields) != 4 || !strings.HasPrefix(fields[0], "100") || !wanted(path) {
			continue
		}
		size, _ := strconv.Atoi(fields[3])
		if total += size; total > maxTreeSize {
			return nil, fmt.Errorf("the files up to %s are larger than the limit of %d MiB", path, maxTreeSize>>20)
		}
		paths, ids, sizes = append(paths, path), append(ids, fields[2]), append(sizes, size)
	}
	out, err := r.exec(ctx, call{Args: []string{"cat-file", "--batch"}, Stdin: joinLines(ids)})
	if err != nil {
		return nil, err
	}
	files, rest := make(map[string][]byte, len(paths)), out.Stdout
	for i, path := range paths {
		if _, rest, _ = bytes.Cut(rest, []byte("\n")); len(rest) <= sizes[i] {
			return nil, fmt.Errorf("git could not read %s in %s", path, rev.Short())
		}
		files[path], rest = rest[:sizes[i]:sizes[i]], rest[sizes[i]+1:]
	}
	return files, nil
}

// ReadTree returns the regular files of rev that are wanted, by path.
func (m *Mirror) ReadTree(ctx context.Context, rev vcs.Revision, wanted func(path string) bool) (map[string][]byte, error) {
	return m.repo.ReadTree(ctx, rev, ".", wanted)
}
