//go:build unix

package files

import (
	"errors"
	"io/fs"
	"slices"
	"syscall"
)

// Read returns the content of a file. The error is an *fs.PathError.
func Read(path string) ([]byte, error) { return read(path, 0) }

// ReadUnlinked is Read, but fails for a symbolic link.
func ReadUnlinked(path string) ([]byte, error) { return read(path, syscall.O_NOFOLLOW) }

func read(path string, flags int) ([]byte, error) {
	fd, err := uninterrupted(func() (int, error) { return syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC|flags, 0) })
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	defer syscall.Close(fd)
	var first [1024]byte
	data := first[:0]
	for {
		n, err := uninterrupted(func() (int, error) { return syscall.Read(fd, data[len(data):cap(data)]) })
		switch {
		case err != nil:
			return nil, &fs.PathError{Op: "read", Path: path, Err: err}
		case n == 0:
			return append([]byte{}, data...), nil
		}
		if data = data[:len(data)+n]; len(data) == cap(data) {
			data = slices.Grow(data, 3*len(data))
		}
	}
}

func uninterrupted(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); !errors.Is(err, syscall.EINTR) {
			return n, err
		}
	}
}

// Exists reports whether anything is at path, a dangling link too.
func Exists(path string) bool {
	var stat syscall.Stat_t
	_, err := uninterrupted(func() (int, error) { return 0, syscall.Lstat(path, &stat) })
	return err == nil
}
