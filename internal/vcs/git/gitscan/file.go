//go:build linux || darwin

package gitscan

import (
	"bytes"
	"math"
	"time"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/filemode"
	"golang.org/x/sys/unix"

	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitobject"
)

// largestRead is the size of the largest file that is worth reading here.
const largestRead = 1 << 20

// compare notes a tracked file that was changed, and reports whether it is sure either way.
func (s *scan) compare(dir *directory, name string, entry *gitindex.Entry) bool {
	if entry.Stage != 0 || entry.IntentToAdd {
		return false
	}
	isChanged, isSure := s.isChanged(dir, name, entry)
	if isChanged && isSure {
		s.add(&s.found.Changed, entry.Path)
	}
	// Whether git looks at a file that it was told not to depends on its version and settings.
	return isSure && (!isChanged || !entry.IsUnwatched())
}

func (s *scan) isChanged(dir *directory, name string, entry *gitindex.Entry) (isChanged, isSure bool) {
	var stat unix.Stat_t
	mode := filemode.FileMode(entry.Mode)
	if err := unix.Fstatat(dir.fd, name, &stat, unix.AT_SYMLINK_NOFOLLOW); err != nil {
		// git reads rules that are missing from the disk out of the index.
		return !entry.IsUnwatched(), err == unix.ENOENT && mode != filemode.Submodule && name != ".gitignore" && name != ".gitattributes"
	}
	switch {
	case !s.hasMode(&stat, mode):
		return false, false
	case mode == filemode.Submodule:
		return false, s.IsCleanSubmodule(*entry)
	case indexStat(&stat) == entry.Stat && stat.Size > 0 && s.isOlderThanIndex(stat.Mtim) && s.isOlderThanIndex(stat.Ctim):
		return false, true
	case entry.Stat.Size != 0 && entry.Stat.Size != uint32(stat.Size):
		// A size of 0 marks an entry that git does not trust. Any other, it goes by.
		return true, stat.Size < math.MaxUint32
	default:
		return s.differsInContent(dir, name, entry, &stat)
	}
}

func (s *scan) differsInContent(dir *directory, name string, entry *gitindex.Entry, stat *unix.Stat_t) (differs, isSure bool) {
	content, ok := dir.read(name, stat)
	converts := s.conversionIn(dir)
	isAsStored := converts == nothing || filemode.FileMode(entry.Mode) == filemode.Symlink ||
		converts == lineEnds && !bytes.Contains(content, []byte("\r")) || len(content) == 0 && indexStat(stat) == entry.Stat
	sum := gitobject.NewObjectHash(len(entry.ID), plumbing.BlobObject, int64(len(content)))
	sum.Write(content)
	differs = string(sum.Sum(nil)) != entry.ID
	// git may miss an edit that keeps the size and the second, and we say what git says.
	return differs, ok && isAsStored && (!differs || indexStat(stat).Modified != entry.Stat.Modified)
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

// indexStat returns what an entry of the index would note of a file.
func indexStat(stat *unix.Stat_t) gitindex.Stat {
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
