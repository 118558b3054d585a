package files

import "golang.org/x/sys/unix"

func markedAgainstRemoval(name string) error {
	var stat unix.Statx_t
	// An old kernel cannot tell.
	_ = unix.Statx(unix.AT_FDCWD, name, unix.AT_SYMLINK_NOFOLLOW, 0, &stat)
	switch {
	case stat.Attributes&unix.STATX_ATTR_MOUNT_ROOT != 0:
		return errMounted
	case stat.Attributes&(unix.STATX_ATTR_IMMUTABLE|unix.STATX_ATTR_APPEND) != 0:
		return errFrozen
	}
	return nil
}
