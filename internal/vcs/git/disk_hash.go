package git

import (
	"context"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitobject"
)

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
