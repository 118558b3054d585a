//go:build !unix

package files

import (
	"io/fs"
	"os"
)

// Read returns the content of a file. The error is an *fs.PathError.
func Read(path string) ([]byte, error) { return os.ReadFile(path) }

// ReadUnlinked is Read, but fails for a symbolic link.
func ReadUnlinked(path string) ([]byte, error) {
	if info, err := os.Lstat(path); err == nil && info.Mode()&fs.ModeSymlink != 0 {
		return nil, &fs.PathError{Op: "open", Path: path, Err: fs.ErrInvalid}
	}
	return os.ReadFile(path)
}

// Exists reports whether anything is at path, a dangling link too.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
