package git

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitobject"
)

type (
	// A version is what a tree, the index or the disk holds at a path. The zero value is nothing.
	version = gitobject.Version
	// A difference is a path's versions before and after.
	difference = gitobject.Difference
)

func isSubmodule(v version) bool { return v.Mode == filemode.Submodule }

// isBlob reports whether v is a file or a symbolic link.
func isBlob(v version) bool { return v.Mode.IsFile() }

// treeDiff returns the paths that differ between two commits. "" stands for one with no files.
func (r *Repository) treeDiff(ctx context.Context, from, to vcs.Revision) (map[string]difference, error) {
	if diff, ok := r.quickTreeDiff(from, to); ok {
		return diff, nil
	}
	args := []string{"diff-tree", "-r", "-z", "--raw", "--no-renames", "--no-abbrev", "--ignore-submodules=none"}
	for _, rev := range []vcs.Revision{from, to} {
		name, err := r.treeOrEmpty(ctx, rev)
		if err != nil {
			return nil, err
		}
		args = append(args, name)
	}
	// A partial clone may have to download trees.
	out, err := r.execDownloading(ctx, call{Args: append(args, "--")})
	if err != nil {
		return nil, err
	}
	return parseRawDiff(string(out.Stdout))
}

// parseRawDiff reads the output of git diff-tree --raw -z, with no renames.
func parseRawDiff(out string) (map[string]difference, error) {
	diff := map[string]difference{}
	for records := splitNUL(out); len(records) >= 2; records = records[2:] {
		fields, path := strings.Fields(strings.TrimPrefix(records[0], ":")), records[1]
		if len(fields) < 4 {
			return nil, fmt.Errorf("cannot read git's line on %q", path)
		}
		diff[path] = difference{From: parseVersion(fields[0], fields[2]), To: parseVersion(fields[1], fields[3])}
	}
	return diff, nil
}

func (r *Repository) quickTreeDiff(from, to vcs.Revision) (map[string]difference, bool) {
	objects := r.objects()
	defer objects.Close()
	before, beforeErr := objects.Commit(from)
	after, afterErr := objects.Commit(to)
	if from != "" && beforeErr != nil || to != "" && afterErr != nil {
		return nil, false
	}
	diff, err := objects.Diff(before.Tree, after.Tree)
	return diff, err == nil
}

func parseVersion(octal, id string) version {
	mode, err := filemode.New(octal)
	if err != nil || mode == filemode.Empty {
		return version{}
	}
	return version{Mode: mode, ID: vcs.Revision(id)}
}

// ChangedPaths lists, in order, the paths that differ between two commits.
func (r *Repository) ChangedPaths(ctx context.Context, from, to vcs.Revision) ([]string, error) {
	diff, err := r.treeDiff(ctx, from, to)
	return slices.Sorted(maps.Keys(diff)), err
}

func (r *Repository) treeOrEmpty(ctx context.Context, rev vcs.Revision) (string, error) {
	if rev != "" {
		return string(rev), nil
	}
	return r.text(ctx, call{Args: []string{"hash-object", "-t", "tree", "--stdin"}, Stdin: []byte{}})
}
