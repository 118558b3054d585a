package files

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"time"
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

// IsUnlinkedDir reports whether name is a directory, and no link to one.
func IsUnlinkedDir(name string) bool {
	info, err := os.Lstat(name)
	return err == nil && info.IsDir()
}

// IsUntouched reports whether two looks at a path found the same file, with the same size and time. nil stands for
// no file. An edit can hide from it unless HasSettled was true at the first look.
func IsUntouched(was, now fs.FileInfo) bool {
	if was == nil || now == nil {
		return was == nil && now == nil
	}
	return was.Size() == now.Size() && was.ModTime().Equal(now.ModTime()) && os.SameFile(was, now)
}

// HasSettled reports whether any later edit of a file will show in its time, which goes by ticks of the clock.
func HasSettled(info fs.FileInfo) bool {
	tick := 50 * time.Millisecond
	// Some file systems count only in seconds, and FAT in twos.
	if info.ModTime().Nanosecond() == 0 {
		tick = 3 * time.Second
	}
	return info.Mode().IsRegular() && time.Since(info.ModTime()) > tick
}
