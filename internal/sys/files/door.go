package files

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"syscall"
)

// A Door changes what lies below one directory, and nothing else. Its paths start there and have slashes.
// It looks at the way to a path right before each change, and returns a *LinkError rather than follow
// a symbolic link that was brought. A link at the end of a path is itself replaced, renamed or removed.
type Door struct {
	// Root is absolute, and is trusted.
	Root string
	// Brought tells a link that a repository or the project brought from one that the user made. The
	// name that it gets has no other link in it. If it is nil, no link is followed.
	Brought func(link string) (bool, error)
}

// Beside returns a door at the directory of a file, which it trusts, and the file's path from there. It
// is for a name that the user or git chose.
func Beside(name string) (Door, string) { return Door{Root: filepath.Dir(name)}, filepath.Base(name) }

// Name returns the absolute form of a path.
func (d Door) Name(path string) string { return filepath.Join(d.Root, filepath.FromSlash(path)) }

// at calls change with the name of a path, once the way to it is found safe.
func (d Door) at(file string, change func(name string) error) error {
	if file == "." || !filepath.IsLocal(file) {
		return &fs.PathError{Op: "change", Path: d.Name(file), Err: errNotBelow}
	}
	if err := d.Check(path.Dir(file)); err != nil {
		return err
	}
	return change(d.Name(file))
}

// Replace is the function Replace, for a path below the door.
func (d Door) Replace(path string, data []byte, mode fs.FileMode) error {
	return d.at(path, func(name string) error { return Replace(name, data, mode) })
}

// ReplaceDurably is the function ReplaceDurably, for a path below the door.
func (d Door) ReplaceDurably(path string, data []byte, mode fs.FileMode) error {
	return d.at(path, func(name string) error { return ReplaceDurably(name, data, mode) })
}

// OpenFile is os.OpenFile.
func (d Door) OpenFile(path string, flags int, mode fs.FileMode) (*os.File, error) {
	if err := d.Check(path); err != nil {
		return nil, err
	}
	return os.OpenFile(d.Name(path), flags, mode)
}

// MkdirAll makes a directory, and those above it.
func (d Door) MkdirAll(path string) error {
	if err := d.Check(path); err != nil {
		return err
	}
	return os.MkdirAll(d.Name(path), 0o777)
}

// Symlink makes a symbolic link at path, and the directories above it.
func (d Door) Symlink(target, path string) error {
	return d.at(path, func(name string) error {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			return err
		}
		return os.Symlink(target, name)
	})
}

// Rename renames from to a path behind another door, or this one, and makes the directories above that.
func (d Door) Rename(from string, other Door, to string) error {
	return d.transfer(from, other, to, Rename)
}

// Move is Rename that copies where it must, as the function Move does.
func (d Door) Move(from string, other Door, to string) error {
	return d.transfer(from, other, to, Move)
}

func (d Door) transfer(from string, other Door, to string, rename func(from, to string) error) error {
	return d.at(from, func(from string) error {
		return other.at(to, func(to string) error {
			if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
				return err
			}
			return rename(from, to)
		})
	})
}

// Remove removes a file, a link or an empty directory, if there is one.
func (d Door) Remove(path string) error {
	if err := d.at(path, os.Remove); !IsAbsent(err) {
		return err
	}
	return nil
}

// RemoveAll removes whatever is at path, with all that it holds.
func (d Door) RemoveAll(path string) error { return d.at(path, os.RemoveAll) }

// RemoveDir removes an empty directory, and never anything else. It reports whether it did.
func (d Door) RemoveDir(path string) bool {
	return IsUnlinkedDir(d.Name(path)) && d.at(path, syscall.Rmdir) == nil
}

// RemoveEmpty removes the empty directories at and below path, but none in a git repository. It could
// not remove a file if it tried.
func (d Door) RemoveEmpty(path string) {
	_ = d.at(path, func(name string) error {
		removeEmpty(name)
		return nil
	})
}

func removeEmpty(dir string) {
	if !IsUnlinkedDir(dir) || Exists(filepath.Join(dir, ".git")) {
		return
	}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if entry.IsDir() {
			removeEmpty(filepath.Join(dir, entry.Name()))
		}
	}
	_ = syscall.Rmdir(dir)
}

// PruneAbove removes the directories above file that are empty, as git does. The root stays.
func (d Door) PruneAbove(file string) {
	_ = d.at(file, func(string) error {
		for dir := path.Dir(file); dir != "." && IsUnlinkedDir(d.Name(dir)) && syscall.Rmdir(d.Name(dir)) == nil; {
			dir = path.Dir(dir)
		}
		return nil
	})
}
