//go:build linux || darwin

package gitclean

import (
	"bytes"
	"time"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/filemode"
	"golang.org/x/sys/unix"

	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitobject"
)

// largestRead is the size of the largest file that is worth reading here.
const largestRead = 1 << 20

func (s *scan) isUnchanged(dir *directory, name string, entry *gitindex.Entry) bool {
	var stat unix.Stat_t
	if entry.Stage != 0 || entry.IntentToAdd {
		return false
	}
	if err := unix.Fstatat(dir.fd, name, &stat, unix.AT_SYMLINK_NOFOLLOW); err != nil {
		// git reads rules that are missing from the disk out of the index.
		return err == unix.ENOENT && entry.Unwatched && name != ".gitignore" && name != ".gitattributes"
	}
	mode := filemode.FileMode(entry.Mode)
	if !s.hasMode(&stat, mode) {
		return false
	}
	if mode == filemode.Submodule {
		return s.IsCleanSubmodule(*entry)
	}
	// git sets the size to 0 in an entry that it does not trust.
	if notedOf(&stat) == entry.Stat && stat.Size > 0 && s.isOlderThanIndex(stat.Mtim) && s.isOlderThanIndex(stat.Ctim) {
		return true
	}
	if entry.Stat.Size != 0 && int64(entry.Stat.Size) != stat.Size {
		return false
	}
	content, ok := dir.read(name, &stat)
	sum := gitobject.NewObjectHash(len(entry.ID), plumbing.BlobObject, int64(len(content)))
	sum.Write(content)
	if !ok || string(sum.Sum(nil)) != entry.ID {
		return false
	}
	switch converts := s.conversionIn(dir); {
	case mode == filemode.Symlink || converts == nothing || len(content) == 0 && notedOf(&stat) == entry.Stat:
		return true
	default:
		return converts == lineEnds && !bytes.Contains(content, []byte("\r"))
	}
}

func (s *scan) hasMode(stat *unix.Stat_t, mode filemode.FileMode) bool {
	switch stat.Mode & unix.S_IFMT {
	case unix.S_IFDIR:
		return mode == filemode.Submodule
	case unix.S_IFLNK:
		return mode == filemode.Symlink
	case unix.S_IFREG:
		isExecutable := stat.Mode&0o100 != 0
		return mode == filemode.Regular && (!isExecutable || !s.trustsExecutable) || mode == filemode.Executable && (isExecutable || !s.trustsExecutable)
	default:
		return false
	}
}

func notedOf(stat *unix.Stat_t) gitindex.Stat {
	return gitindex.Stat{
		Changed: uint32(stat.Ctim.Sec), ChangedNano: uint32(stat.Ctim.Nsec), Modified: uint32(stat.Mtim.Sec), ModifiedNano: uint32(stat.Mtim.Nsec),
		Inode: uint32(stat.Ino), User: stat.Uid, Group: stat.Gid, Size: uint32(stat.Size),
	}
}

// isOlderThanIndex is false within the same tick of the clock, where an edit leaves no trace in the times.
func (s *scan) isOlderThanIndex(moment unix.Timespec) bool {
	return time.Unix(moment.Unix()).Before(s.Index.Written)
}

// read returns the content of a small file, or the target of a link.
func (d *directory) read(name string, stat *unix.Stat_t) ([]byte, bool) {
	if stat.Size > largestRead || stat.Size == 0 {
		return nil, stat.Size == 0
	}
	content := make([]byte, stat.Size+1)
	if stat.Mode&unix.S_IFMT == unix.S_IFLNK {
		n, err := unix.Readlinkat(d.fd, name, content)
		return content[:max(n, 0)], err == nil && int64(n) == stat.Size
	}
	fd, err := unix.Openat(d.fd, name, unix.O_RDONLY|unix.O_NOFOLLOW|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		return nil, false
	}
	defer unix.Close(fd)
	n, err := unix.Read(fd, content)
	return content[:max(n, 0)], err == nil && int64(n) == stat.Size
}
