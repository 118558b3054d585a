package files

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"time"
)

// Rename is os.Rename with the care that Windows needs. Nothing can be renamed there while a program has it
// open, as a virus scanner does for a moment, or has its working directory in it.
func Rename(from, to string) error {
	if runtime.GOOS != "windows" {
		return os.Rename(from, to)
	}
	leave(from)
	return retryWhileInUse(func() error {
		err := os.Rename(from, to)
		if info, _ := os.Lstat(to); err != nil && info != nil && info.Mode().IsRegular() && info.Mode().Perm()&0o200 == 0 {
			// Nor is a read-only file replaced.
			_ = os.Chmod(to, info.Mode().Perm()|0o200)
		}
		return err
	})
}

// The errors of Windows for a file that is in use.
const (
	windowsAccessDenied     = syscall.Errno(5)
	windowsSharingViolation = syscall.Errno(32)
)

// retryWhileInUse waits as long as git does.
func retryWhileInUse(rename func() error) error {
	err := rename()
	for _, pause := range []int{0, 1, 10, 20, 40} {
		if !errors.Is(err, windowsAccessDenied) && !errors.Is(err, windowsSharingViolation) {
			break
		}
		time.Sleep(time.Duration(pause) * time.Millisecond)
		err = rename()
	}
	return err
}

// leave takes this process out of dir, if it is there. All of our own paths are absolute.
func leave(dir string) {
	here, err := os.Getwd()
	if err != nil {
		return
	}
	if below, err := filepath.Rel(RealPath(dir), RealPath(here)); err == nil && filepath.IsLocal(below) {
		_ = os.Chdir(filepath.Dir(dir))
	}
}
