package git

import (
	"context"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitobject"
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

// rawVersion returns the file or link at name as git would store it with no filter.
func (d *disk) rawVersion(name string, idSize int) (version, error) {
	info := d.lstat(name)
	if info == nil || info.IsDir() {
		return version{}, nil
	}
	id, err := hashFile(filepath.Join(d.root, name), info, idSize)
	return version{Mode: modeOf(info), ID: vcs.Revision(hex.EncodeToString(id))}, err
}

func modeOf(info fs.FileInfo) filemode.FileMode {
	switch {
	case info.Mode()&fs.ModeSymlink != 0:
		return filemode.Symlink
	case info.Mode()&0o100 != 0:
		return filemode.Executable
	default:
		return filemode.Regular
	}
}

func hashFile(file string, info fs.FileInfo, idSize int) ([]byte, error) {
	if info.Mode()&fs.ModeSymlink != 0 {
		target, err := os.Readlink(file)
		return hashBlob([]byte(filepath.ToSlash(target)), idSize), err
	}
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is neither a file nor a symbolic link", file)
	}
	content, err := os.Open(file)
	if err != nil {
		return nil, err
	}
	defer func() { _ = content.Close() }()
	sum := gitobject.NewObjectHash(idSize, plumbing.BlobObject, info.Size())
	_, err = io.Copy(sum, content)
	return sum.Sum(nil), err
}

func hashBlob(content []byte, idSize int) []byte {
	sum := gitobject.NewObjectHash(idSize, plumbing.BlobObject, int64(len(content)))
	sum.Write(content)
	return sum.Sum(nil)
}

// hashObjects has git hash regular files, and returns their ids in the same order.
func (r *Repository) hashObjects(ctx context.Context, paths []string, options ...string) ([]vcs.Revision, error) {
	if len(paths) == 0 {
		return nil, nil
	}
	args := append([]string{"-c", "core.safecrlf=false", "hash-object", "--stdin-paths"}, options...)
	out, err := r.text(ctx, call{Args: args, Stdin: quotedLines(paths)})
	ids := splitIDs(out)
	if err == nil && len(ids) != len(paths) {
		err = fmt.Errorf("git hashed %d of %d files", len(ids), len(paths))
	}
	return ids, err
}

// quotedLines is the input of --stdin-paths, which has no -z.
func quotedLines(paths []string) []byte {
	quote := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\r", `\r`)
	lines := make([]string, len(paths))
	for i, name := range paths {
		lines[i] = `"` + quote.Replace(name) + `"`
	}
	return joinLines(lines)
}

// hiddenEdits lists the files of interest that were edited while git was told not to look at them.
func (r *Repository) hiddenEdits(ctx context.Context, matters func(path string) bool) ([]string, error) {
	return r.editedByContent(ctx, func(entry gitindex.Entry) bool { return entry.IsUnwatched() && matters(entry.Path) })
}

// editedByContent reads the files of the chosen entries, and lists those that are not as the index has them.
func (r *Repository) editedByContent(ctx context.Context, chosen func(gitindex.Entry) bool) ([]string, error) {
	index, err := r.index(ctx)
	if err != nil {
		return nil, err
	}
	disk := r.disk()
	var edited, suspects []string
	var wanted []vcs.Revision
	for _, entry := range index.Entries {
		if !chosen(entry) || !disk.hasFile(entry.Path) {
			continue
		}
		switch found, err := disk.rawVersion(entry.Path, len(entry.ID)); {
		case found.ID == entryVersion(entry).ID:
		case err != nil || found.Mode == filemode.Symlink:
			edited = append(edited, entry.Path)
		default:
			suspects, wanted = append(suspects, entry.Path), append(wanted, entryVersion(entry).ID)
		}
	}
	filtered, err := r.hashObjects(ctx, suspects)
	if err != nil {
		return nil, err
	}
	for i, id := range filtered {
		if id != wanted[i] {
			edited = append(edited, suspects[i])
		}
	}
	return edited, nil
}

// isOneFile reports whether the file system takes two names for the same, as when it ignores case.
func (d *disk) isOneFile(a, b string) bool {
	return b != "" && isSameFile(filepath.Join(d.root, a), filepath.Join(d.root, b))
}
