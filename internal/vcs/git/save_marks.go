package git

import (
	"context"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

// The marks of the index, by the names of the options that set them.
const (
	assumeUnchanged = "--assume-unchanged"
	skipWorktree    = "--skip-worktree"
	intentToAdd     = "--intent-to-add"
)

// marks are what a tree cannot hold of a file. Save keeps them in its commit's message.
type marks struct {
	permissions fs.FileMode
	inIndex     []string
}

// marksOf leaves out skip-worktree in a sparse tree, where it follows from the patterns.
func marksOf(entry gitindex.Entry, isSparse bool) marks {
	var found marks
	for option, isSet := range map[string]bool{
		assumeUnchanged: entry.AssumeUnchanged, skipWorktree: entry.SkipWorktree && !isSparse, intentToAdd: entry.IntentToAdd,
	} {
		if isSet {
			found.inIndex = append(found.inIndex, option)
		}
	}
	return found
}

// describeMarks writes a line for each path: the path in quotes, its permissions, and its marks.
func (r *Repository) describeMarks(ctx context.Context, paths []string) (string, error) {
	config, err := r.config(ctx)
	if err != nil {
		return "", err
	}
	index, err := r.index(ctx)
	if err != nil {
		return "", err
	}
	disk := r.disk()
	var lines []string
	for _, path := range paths {
		var found marks
		if entries := index.Find(path); len(entries) > 0 {
			found = marksOf(entries[0], config.Bool("core.sparseCheckout", false))
		}
		if info := disk.lstat(path); info != nil && info.Mode().IsRegular() {
			found.permissions = info.Mode().Perm()
		}
		lines = append(lines, found.describe(path))
	}
	return strings.Join(lines, "\n"), nil
}

func (m marks) describe(path string) string {
	return strings.Join(append([]string{fmt.Sprintf("%+q %03o", path, m.permissions)}, m.inIndex...), " ")
}

func parseMarks(text string) map[string]marks {
	found := map[string]marks{}
	for _, line := range splitLines(text) {
		quoted, _ := strconv.QuotedPrefix(line)
		path, err := strconv.Unquote(quoted)
		if words := strings.Fields(line[len(quoted):]); err == nil && len(words) > 0 {
			permissions, _ := strconv.ParseUint(words[0], 8, 9)
			found[path] = marks{permissions: fs.FileMode(permissions), inIndex: words[1:]}
		}
	}
	return found
}

func (r *Repository) setMarks(ctx context.Context, all map[string]marks) error {
	for _, option := range []string{intentToAdd, assumeUnchanged, skipWorktree} {
		var paths []string
		for path, m := range all {
			if slices.Contains(m.inIndex, option) && (option != intentToAdd || files.Exists(r.file(path))) {
				paths = append(paths, path)
			}
		}
		if err := r.markFiles(ctx, option, paths); err != nil {
			return err
		}
	}
	return nil
}

func (r *Repository) markFiles(ctx context.Context, option string, paths []string) error {
	if len(paths) == 0 {
		return nil
	}
	args := []string{"update-index", option, "-z", "--stdin"}
	if option == intentToAdd {
		args = []string{"--literal-pathspecs", "add", "--force", option, "--pathspec-from-file=-", "--pathspec-file-nul"}
	}
	_, err := r.unhooked().exec(ctx, call{Args: args, Stdin: joinNUL(paths)})
	return err
}

// overlookedFiles lists the files that the user has marked skip-worktree.
func (r *Repository) overlookedFiles(ctx context.Context) ([]string, error) {
	config, err := r.config(ctx)
	if err != nil || config.Bool("core.sparseCheckout", false) {
		return nil, err
	}
	index, err := r.index(ctx)
	if err != nil {
		return nil, err
	}
	var paths []string
	for _, entry := range index.Entries {
		if entry.SkipWorktree {
			paths = append(paths, entry.Path)
		}
	}
	return paths, nil
}
