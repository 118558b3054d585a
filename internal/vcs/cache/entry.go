package cache

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/snapshot"
)

// An Entry is what is known of one remote.
type Entry struct {
	// ObjectDir can be read like a git object directory. It is set in an entry that was loaded.
	ObjectDir string
	// DefaultBranch is empty if the remote has none.
	DefaultBranch string
	// Refs has the remote's refs by their full names. The packs hold all that they reach.
	Refs  map[string]snapshot.Revision
	Files []File
}

// A File is a pack or its index.
type File struct {
	Name string
	Size int64
	Sum  uint32
	dir  string
}

func (f File) path() string { return filepath.Join(f.dir, f.Name) }

func (e *Entry) lists(name string) bool {
	return slices.ContainsFunc(e.Files, func(file File) bool { return file.Name == name })
}

// With returns a copy of the entry that also has the packs in dir. A nil entry is an empty one.
func (e *Entry) With(dir string) (*Entry, error) {
	larger := &Entry{Refs: map[string]snapshot.Revision{}}
	if e != nil {
		larger.DefaultBranch, larger.Files = e.DefaultBranch, slices.Clone(e.Files)
		maps.Copy(larger.Refs, e.Refs)
	}
	found, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, item := range found {
		if !isPackFile(item.Name()) || larger.lists(item.Name()) {
			continue
		}
		file, err := measure(dir, item.Name())
		if err != nil {
			return nil, err
		}
		larger.Files = append(larger.Files, file)
	}
	return larger, nil
}

// Equal reports whether storing one entry in place of the other would change nothing.
func (e *Entry) Equal(other *Entry) bool {
	return other != nil && e.DefaultBranch == other.DefaultBranch && maps.Equal(e.Refs, other.Refs) && slices.Equal(e.Files, other.Files)
}

// Install links or copies the packs into dir, and fails unless each has the bytes that were stored.
// A link shares its permissions with the cache, so it is made only where mode lets the same people read.
func (e *Entry) Install(dir string, mode fs.FileMode) error {
	for _, file := range e.Files {
		if err := linkOrCopy(file.path(), filepath.Join(dir, file.Name), mode); err != nil {
			return err
		}
		found, err := measure(dir, file.Name)
		if err != nil {
			return err
		}
		if found.Size != file.Size || found.Sum != file.Sum {
			return fmt.Errorf("%s is damaged", file.path())
		}
	}
	return nil
}

func isPackFile(name string) bool {
	stem := strings.TrimSuffix(strings.TrimSuffix(name, ".pack"), ".idx")
	id, ok := strings.CutPrefix(stem, "pack-")
	return ok && stem != name && snapshot.Revision(id).IsGit()
}

func measure(dir, name string) (File, error) {
	file := File{Name: name, dir: dir}
	content, err := os.Open(file.path())
	if err != nil {
		return file, err
	}
	defer content.Close()
	sum := crc32.NewIEEE()
	file.Size, err = io.Copy(sum, content)
	file.Sum = sum.Sum32()
	return file, err
}

// linkOrCopy links a file that the same people can read as under mode, and else copies it. With mode 0 any file is linked.
func linkOrCopy(from, to string, mode fs.FileMode) error {
	info, err := os.Lstat(from)
	if err != nil || !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a file", from)
	}
	if (mode == 0 || info.Mode().Perm()&0o444 == mode) && os.Link(from, to) == nil {
		return nil
	}
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	target, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o444)
	if err != nil {
		return err
	}
	if _, err = io.Copy(target, source); mode != 0 {
		// Some file systems have no permissions to set.
		_ = target.Chmod(mode)
	}
	return errors.Join(err, target.Close())
}
