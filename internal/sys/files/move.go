package files

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// Move is Rename for a directory that may have to go to another device, or up from an overlay's lower layer.
func Move(from, to string) error {
	err := Rename(from, to)
	if isCrossDevice(err) {
		return copyAcross(from, to)
	}
	return err
}

func isCrossDevice(err error) bool {
	const windowsNotSameDevice = syscall.Errno(17)
	return errors.Is(err, syscall.EXDEV) || filepath.Separator == '\\' && errors.Is(err, windowsNotSameDevice)
}

// copyAcross stands in for a rename between devices. At any moment one of the two names holds the
// whole tree.
func copyAcross(from, to string) error {
	partial, leftover := to+".scmproj-partial", from+".scmproj-leftover"
	if err := os.RemoveAll(partial); err != nil {
		return err
	}
	err := filepath.WalkDir(from, func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		return copyEntry(name, partial+name[len(from):], entry)
	})
	if err == nil {
		err = Rename(partial, to)
	}
	if err != nil {
		return errors.Join(err, os.RemoveAll(partial))
	}
	if err := Rename(from, leftover); err != nil {
		return errors.Join(err, os.RemoveAll(to))
	}
	return os.RemoveAll(leftover)
}

// Copy makes a new file with the content, mode and time of another.
func Copy(from, to string) error {
	info, err := os.Lstat(from)
	if err != nil {
		return err
	}
	return copyEntry(from, to, fs.FileInfoToDirEntry(info))
}

func copyEntry(from, to string, entry fs.DirEntry) error {
	info, err := entry.Info()
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return os.Mkdir(to, info.Mode().Perm()|0o700)
	case info.Mode()&fs.ModeSymlink != 0:
		target, err := os.Readlink(from)
		if err != nil {
			return err
		}
		return os.Symlink(target, to)
	case info.Mode()&fs.ModeSocket != 0:
		// A socket, such as git's file system monitor leaves, holds no data.
		return nil
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s cannot be copied to another device", from)
	}
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	target, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, info.Mode().Perm())
	if err != nil {
		return err
	}
	_, err = io.Copy(target, source)
	return errors.Join(err, target.Sync(), target.Close(), os.Chtimes(to, info.ModTime(), info.ModTime()))
}
