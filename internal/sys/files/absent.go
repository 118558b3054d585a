package files

import (
	"errors"
	"io/fs"
	"syscall"
)

// IsAbsent reports whether err says that a path is not there, or that a file is where its directory would be.
func IsAbsent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}
