package files

import "golang.org/x/sys/unix"

func markedAgainstRemoval(name string) error {
	var stat unix.Stat_t
	if unix.Lstat(name, &stat) == nil && stat.Flags&(unix.UF_IMMUTABLE|unix.UF_APPEND|unix.SF_IMMUTABLE|unix.SF_APPEND) != 0 {
		return errFrozen
	}
	return nil
}
