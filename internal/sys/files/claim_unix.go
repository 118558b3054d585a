//go:build unix

package files

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

// claim makes a temporary file, which no other writer touches until release is called. The claim is a
// lock on the file itself, so it dies with its process and leaves nothing behind.
func claim(name string, mode fs.FileMode) (file *os.File, release func(), err error) {
	for {
		file, err := create(name, mode)
		if errors.Is(err, fs.ErrExist) {
			if err = clearWhenFree(name); err == nil {
				continue
			}
		}
		if err != nil {
			return nil, nil, err
		}
		// Before it was locked, another writer may have taken it for a leftover.
		release, isThere := lock(file)
		if isThere {
			return file, release, nil
		}
		release()
		_ = file.Close()
	}
}

// clearWhenFree waits for the writer of a temporary file, and removes the file if that writer was killed.
func clearWhenFree(name string) error {
	file, err := os.OpenFile(name, os.O_WRONLY|unix.O_NOFOLLOW|unix.O_NONBLOCK, 0)
	if IsAbsent(err) {
		return nil
	}
	if err == nil {
		defer file.Close()
		release, isThere := lock(file)
		defer release()
		if !isThere {
			return nil
		}
	}
	if err := os.Remove(name); !IsAbsent(err) {
		return err
	}
	return nil
}

// lock waits for a lock that outlasts the closing of file, and reports whether file still has its name.
// On a file system without locks it goes on without one.
func lock(file *os.File) (release func(), isThere bool) {
	release = func() {}
	if fd, err := unix.FcntlInt(file.Fd(), unix.F_DUPFD_CLOEXEC, 0); err == nil {
		_, _ = uninterrupted(func() (int, error) { return 0, unix.Flock(fd, unix.LOCK_EX) })
		release = func() { _, _ = unix.Flock(fd, unix.LOCK_UN), unix.Close(fd) }
	}
	opened, openErr := file.Stat()
	named, err := os.Lstat(file.Name())
	if IsAbsent(err) {
		return release, false
	}
	return release, openErr != nil || err != nil || os.SameFile(opened, named)
}
