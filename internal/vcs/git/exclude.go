package git

import (
	"bytes"
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// Exclude replaces a block in info/exclude, which linked worktrees and projects in subdirectories share.
func (r *Repository) Exclude(ctx context.Context, dir string, paths []string) error {
	name, start := r.excludeBlock(), "/"
	if dir != "." {
		name, start = name+" in "+strconv.Quote(dir), "/"+dir+"/"
	}
	paths = sortedSet(paths)
	var trees []string
	for _, path := range paths {
		if tree, isTree := strings.CutSuffix(path, "/"); isTree {
			trees = append(trees, tree)
		}
	}
	var searchErr error
	err := files.Update(r.shared("info/exclude"), 0o666, func(data []byte) ([]byte, error) {
		var forSearch, patterns []string
		if len(trees) > 0 || bytes.Contains(data, []byte("ignore\n")) {
			forSearch, searchErr = r.showToSearch(ctx, dir, trees)
		}
		for _, path := range slices.Concat(forSearch, paths) {
			patterns = append(patterns, escapePattern(start+path))
		}
		return withBlock(r.withoutMovedProjects(data), name, patterns), nil
	})
	return cmp.Or(err, searchErr)
}

// withoutMovedProjects drops the blocks of subdirectories that are gone, which would hide what the user puts there next.
func (r *Repository) withoutMovedProjects(data []byte) []byte {
	lead := beginMark + r.excludeBlock() + " in "
	for line := range strings.Lines(string(data)) {
		line = strings.TrimSpace(line)
		if quoted, isProject := strings.CutPrefix(line, lead); isProject {
			if dir, err := strconv.Unquote(quoted); err == nil && !files.Exists(r.file(dir)) {
				data = withBlock(data, strings.TrimPrefix(line, beginMark), nil)
			}
		}
	}
	return data
}

func (r *Repository) excludeBlock() string {
	if r.isLinkedWorktree() {
		return worktreeBlock(r.gitDir)
	}
	return "components"
}

func worktreeBlock(gitDir string) string {
	return "components of the worktree " + filepath.Base(gitDir)
}

// excludeBlocks returns the patterns of all our blocks. Those of a tree's projects are joined, under the tree's name.
func (r *Repository) excludeBlocks() map[string][]string {
	data, _ := files.Read(r.shared("info/exclude"))
	blocks, tree := map[string][]string{}, ""
	for line := range strings.Lines(string(data)) {
		line = strings.TrimSpace(line)
		switch name, begins := strings.CutPrefix(line, beginMark); {
		case begins:
			tree, _, _ = strings.Cut(name, ` in "`)
		case strings.HasPrefix(line, endMark):
			tree = ""
		case tree != "":
			blocks[tree] = append(blocks[tree], line)
		}
	}
	return blocks
}

// excludesTrees reports whether any project in this tree has a component.
func (r *Repository) excludesTrees() bool {
	return slices.ContainsFunc(r.excludeBlocks()[r.excludeBlock()], func(pattern string) bool { return strings.HasSuffix(pattern, "/") })
}

// escapePattern makes a pattern that matches only path.
func escapePattern(path string) string {
	var pattern []byte
	for i := range len(path) {
		if strings.IndexByte(`\*?[`, path[i]) >= 0 || path[i] == ' ' && i == len(path)-1 {
			pattern = append(pattern, '\\')
		}
		pattern = append(pattern, path[i])
	}
	// No pattern can hold a line break.
	return strings.ReplaceAll(string(pattern), "\n", "?")
}

// HideForeign keeps another tool's directories, at the top of the tree, out of git status and git add.
func (r *Repository) HideForeign(names []string) error {
	patterns := make([]string, len(names))
	for i, name := range names {
		patterns[i] = "/" + escapePattern(name) + "/"
	}
	return replaceBlock(r.shared("info/exclude"), "another tool's files", patterns)
}

// excludesFile keeps, in the git directory of a worktree that is put away, its blocks of info/exclude.
const excludesFile = "scmproj-excludes"

// SetAsideExcludes takes the blocks of a linked worktree out of the info/exclude that it shares.
func SetAsideExcludes(gitDir string) error {
	shared, aside := excludesOf(gitDir)
	return moveBlocks(shared, aside, worktreeBlock(gitDir))
}

// RestoreExcludes is the reverse of SetAsideExcludes.
func RestoreExcludes(gitDir string) error {
	shared, aside := excludesOf(gitDir)
	if err := moveBlocks(aside, shared, worktreeBlock(gitDir)); err != nil {
		return err
	}
	return os.RemoveAll(aside)
}

func excludesOf(gitDir string) (shared, aside string) {
	return filepath.Join(gitDir, "..", "..", "info", "exclude"), filepath.Join(gitDir, excludesFile)
}

// moveBlocks moves the blocks of a tree, and of the projects in its subdirectories, to another file.
func moveBlocks(from, to, tree string) error {
	data, _ := files.Read(from)
	var lines []string
	for line := range strings.Lines(string(data)) {
		line = strings.TrimRight(line, "\r\n")
		name, ends := strings.CutPrefix(line, endMark)
		if owner, _, _ := strings.Cut(name, ` in "`); ends && owner == tree {
			if err := replaceBlock(to, name, lines); err != nil {
				return err
			}
			if err := replaceBlock(from, name, nil); err != nil {
				return err
			}
		}
		if lines = append(lines, line); strings.HasPrefix(line, beginMark) {
			lines = nil
		}
	}
	return nil
}
