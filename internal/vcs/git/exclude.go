package git

import (
	"bytes"
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

const beginMark, endMark = "# begin git-scmproj: ", "# end git-scmproj: "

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

// replaceBlock makes lines the marked block of that name in file, and keeps every other byte. With
// no lines the block is removed. It writes only if that changes anything.
func replaceBlock(file, name string, lines []string) error {
	return files.Update(file, 0o666, func(data []byte) ([]byte, error) { return withBlock(data, name, lines), nil })
}

func withBlock(data []byte, name string, lines []string) []byte {
	begin, end := beginMark+name, endMark+name
	var block []string
	if len(lines) > 0 {
		block = []string{begin + "\n" + string(joinLines(lines)) + end + "\n"}
	}
	all := slices.Collect(strings.Lines(string(data)))
	first, last := len(all), -1
	for i, line := range all {
		if line = strings.TrimSpace(line); line == begin && last < 0 {
			first = i
		} else if line == end && first < i && last < 0 {
			last = i
		}
	}
	if last < 0 {
		first, last = len(all), len(all)-1
		if len(block) > 0 && len(data) > 0 && data[len(data)-1] != '\n' {
			block[0] = "\n" + block[0]
		}
	}
	return []byte(strings.Join(slices.Replace(all, first, last+1, block...), ""))
}

// withoutBlocks returns a file's text with none of our blocks, and no blanks around it.
func withoutBlocks(data []byte) []byte {
	for line := range strings.Lines(string(data)) {
		if name, begins := strings.CutPrefix(strings.TrimSpace(line), beginMark); begins {
			data = withBlock(data, name, nil)
		}
	}
	return bytes.TrimSpace(data)
}
