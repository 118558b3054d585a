package files

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// IsAbsent reports whether err says that a path is not there, or that a file is where its directory would be.
func IsAbsent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}

// IsVacant reports whether name is missing, or holds nothing but empty directories.
func IsVacant(name string) bool {
	info, err := os.Lstat(name)
	if err != nil {
		return errors.Is(err, fs.ErrNotExist)
	}
	if !info.IsDir() {
		return false
	}
	entries, err := os.ReadDir(name)
	for _, entry := range entries {
		if !IsVacant(filepath.Join(name, entry.Name())) {
			return false
		}
	}
	return err == nil
}

// IsUnlinkedDir is false for a link to a directory.
func IsUnlinkedDir(name string) bool {
	info, err := os.Lstat(name)
	return err == nil && info.IsDir()
}
