package git

import (
	"bytes"
	"context"
	"io/fs"
	"path"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitignore"
)

// ripgrep and fd obey git's excludes, and so would find nothing in a component. A file of their own, which
// comes before git's, brings each back. Inside a component its own rules then apply.
const searchBlock = "components, for search tools"

// showToSearch gives the project at dir the files that list its trees, and takes our lines out of any other.
// It returns the names of those that it keeps.
func (r *Repository) showToSearch(ctx context.Context, dir string, trees []string) (kept []string, err error) {
	for _, name := range vcs.SearchFiles() {
		file := path.Join(dir, name)
		old, err := files.ReadUnlinked(r.file(file))
		isOurs := err == nil || files.IsAbsent(err)
		edited := withSearchBlock(old, trees)
		if isOurs && !bytes.Equal(edited, old) {
			if isVersioned, err := r.Tracks(ctx, file); err != nil {
				return nil, err
			} else if isVersioned {
				isOurs = false
			} else if err := r.writeSearchFile(file, edited); err != nil {
				return nil, err
			}
		}
		if isOurs && len(trees) > 0 {
			kept = append(kept, name)
		}
		if name == vcs.CommonSearchFile && isOurs {
			trees = nil
		} else if name == vcs.CommonSearchFile {
			// The others would overrule what the project says here.
			rules := gitignore.Parse(string(old), false)
			trees = slices.DeleteFunc(slices.Clone(trees), func(tree string) bool { return rules.Judge(tree, true) == gitignore.Ignored })
		}
	}
	return kept, nil
}

// withSearchBlock puts a new block first, so that the user's own lines have the last word.
func withSearchBlock(data []byte, trees []string) []byte {
	var lines []string
	for _, tree := range trees {
		lines = append(lines, "!"+escapePattern("/"+tree+"/"))
	}
	if bytes.Contains(data, []byte(beginMark+searchBlock)) {
		return withBlock(data, searchBlock, lines)
	}
	text, _ := bytes.CutPrefix(data, []byte("\ufeff"))
	return slices.Concat(data[:len(data)-len(text)], withBlock(nil, searchBlock, lines), text)
}

func (r *Repository) writeSearchFile(file string, data []byte) error {
	if len(data) == 0 {
		return r.door().Remove(file)
	}
	mode := fs.FileMode(0o666)
	if info := r.disk().lstat(file); info != nil {
		mode = info.Mode().Perm()
	}
	return r.door().Replace(file, data, mode)
}

// isOnlyForSearch reports whether a file is one of showToSearch's, with no line of the user's. It is no work, and
// gives way to a versioned one.
func (d *disk) isOnlyForSearch(file string) bool {
	if !slices.Contains(vcs.SearchFiles(), path.Base(file)) || !d.hasFile(file) {
		return false
	}
	data, err := files.ReadUnlinked(filepath.Join(d.root, file))
	return err == nil && len(data) > 0 && len(withBlock(data, searchBlock, nil)) == 0
}
