package git

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// A disk looks at a working tree as git does: never through a symbolic link. It remembers what it
// saw of directories, so it is for one look.
type disk struct {
	root     string
	blockers map[string]string
}

func (r *Repository) disk() *disk { return &disk{root: r.dir, blockers: map[string]string{".": ""}} }

// blocker returns what lies where one of name's directories should: a file or link, or a nested
// repository with a slash at its end. It returns "" if nothing does.
func (d *disk) blocker(name string) string {
	dir := path.Dir(name)
	found, known := d.blockers[dir]
	if known {
		return found
	}
	if found = d.blocker(dir); found == "" {
		if info, err := os.Lstat(filepath.Join(d.root, dir)); err == nil && !info.IsDir() {
			found = dir
		} else if err == nil && d.isRepository(dir) {
			found = dir + "/"
		}
	}
	d.blockers[dir] = found
	return found
}

func (d *disk) isRepository(dir string) bool {
	return files.Exists(filepath.Join(d.root, dir, ".git")) || files.Exists(filepath.Join(d.root, dir, ".bzr"))
}

// lstat returns nil if nothing is at name.
func (d *disk) lstat(name string) fs.FileInfo {
	if blocker := d.blocker(name); blocker != "" && !strings.HasSuffix(blocker, "/") {
		return nil
	}
	info, _ := os.Lstat(filepath.Join(d.root, name))
	return info
}

// hasFile reports whether anything but a directory is at name.
func (d *disk) hasFile(name string) bool {
	info := d.lstat(name)
	return info != nil && !info.IsDir()
}

// inside lists the files and nested repositories in the directory at name, if that is one.
func (d *disk) inside(name string) []string {
	if info := d.lstat(name); info == nil || !info.IsDir() {
		return nil
	}
	entries, err := os.ReadDir(filepath.Join(d.root, name))
	if err != nil || d.isRepository(name) {
		return []string{name + "/"}
	}
	var found []string
	for _, entry := range entries {
		if child := name + "/" + entry.Name(); entry.IsDir() {
			found = append(found, d.inside(child)...)
		} else {
			found = append(found, child)
		}
	}
	return found
}

// isOneFile reports whether the file system takes two names for the same, as when it ignores case.
func (d *disk) isOneFile(a, b string) bool {
	return b != "" && isSameFile(filepath.Join(d.root, a), filepath.Join(d.root, b))
}
