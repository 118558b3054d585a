//go:build unix

package files

import (
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// hindrance says why something cannot be read and then removed. parent is nil at the top.
func hindrance(name string, info, parent fs.FileInfo) error {
	if err := markedAgainstRemoval(name); err != nil {
		return err
	}
	if parent != nil {
		own, above := info.Sys().(*syscall.Stat_t), parent.Sys().(*syscall.Stat_t)
		if info.IsDir() && own.Dev != above.Dev {
			return errMounted
		}
		if user := uint32(os.Geteuid()); parent.Mode()&fs.ModeSticky != 0 && user != 0 && user != own.Uid && user != above.Uid {
			return errSticky
		}
	}
	switch {
	case info.IsDir():
		return unix.Access(name, unix.R_OK|unix.W_OK|unix.X_OK)
	case info.Mode().IsRegular():
		return unix.Access(name, unix.R_OK)
	}
	return nil
}
