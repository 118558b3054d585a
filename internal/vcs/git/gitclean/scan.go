//go:build linux || darwin

package gitclean

import (
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sys/unix"

	"github.com/scmproj/git-scmproj/internal/vcs/git/gitignore"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

// worthSharing is the size of index from which one tree is scanned on several processors.
const worthSharing = 2000

// A scan is one look at a tree.
type scan struct {
	Tree
	trustsExecutable, ignoresCase bool
	// outer holds the rules and attributes that lie outside the tree.
	outer func() outerFiles

	isUnsure atomic.Bool
	// helpers has room for each further goroutine that may run.
	helpers chan struct{}
}

// A directory is one that is open.
type directory struct {
	parent *directory
	fd     int
	// prefix is its path with a slash, or "" for the root.
	prefix string
	names  []string

	rulesOnce, exclusionOnce, conversionOnce sync.Once

	rules      *gitignore.Rules
	exclusion  gitignore.Verdict
	conversion conversion
}

// IsClean reports whether git status would surely list no unstaged change and no untracked file.
func (t Tree) IsClean() bool {
	s := &scan{Tree: t, trustsExecutable: t.Config.Bool("core.fileMode", true), ignoresCase: t.Config.Bool("core.ignoreCase", false)}
	s.outer = sync.OnceValue(s.readOuterFiles)
	if len(t.Index.Entries) >= worthSharing {
		s.helpers = make(chan struct{}, runtime.GOMAXPROCS(0))
	}
	fd, err := unix.Open(t.Dir, unix.O_RDONLY|unix.O_DIRECTORY|unix.O_CLOEXEC, 0)
	return err == nil && s.visit(&directory{fd: fd}, t.Index.Entries)
}

// visit looks at a directory, below which the index has entries, and closes it.
func (s *scan) visit(dir *directory, entries []gitindex.Entry) bool {
	defer unix.Close(dir.fd)
	var helping sync.WaitGroup
	isClean := dir.list() && (!s.MindsUntracked || s.hasNoStranger(dir, entries))
	for len(entries) > 0 && isClean && !s.isUnsure.Load() {
		name, _, isDeeper := strings.Cut(entries[0].Path[len(dir.prefix):], "/")
		if !isDeeper {
			isClean, entries = s.isUnchanged(dir, name, &entries[0]), entries[1:]
			continue
		}
		// '0' follows '/', so this is where the paths below name end.
		end := position(entries, dir.prefix+name+"0")
		below := entries[:max(end, 1)]
		entries = entries[len(below):]
		select {
		case s.helpers <- struct{}{}:
			helping.Go(func() {
				s.note(s.descend(dir, name, below))
				<-s.helpers
			})
		default:
			isClean = s.descend(dir, name, below)
		}
	}
	s.note(isClean)
	helping.Wait()
	return !s.isUnsure.Load()
}

func (s *scan) note(isClean bool) {
	if !isClean {
		s.isUnsure.Store(true)
	}
}

func (s *scan) descend(parent *directory, name string, entries []gitindex.Entry) bool {
	fd, err := unix.Openat(parent.fd, name, unix.O_RDONLY|unix.O_DIRECTORY|unix.O_NOFOLLOW|unix.O_CLOEXEC, 0)
	if err != nil {
		isWatched := func(entry gitindex.Entry) bool { return !entry.Unwatched }
		return err == unix.ENOENT && !slices.ContainsFunc(entries, isWatched)
	}
	return s.visit(&directory{parent: parent, fd: fd, prefix: parent.prefix + name + "/"}, entries)
}

var listBuffers = sync.Pool{New: func() any { return new([16 << 10]byte) }}

func (d *directory) list() bool {
	buffer, _ := listBuffers.Get().(*[16 << 10]byte)
	defer listBuffers.Put(buffer)
	for {
		n, err := unix.ReadDirent(d.fd, buffer[:])
		if err != nil || n <= 0 {
			return err == nil
		}
		_, _, d.names = unix.ParseDirent(buffer[:n], -1, d.names)
	}
}

// position returns how many of entries sort before path.
func position(entries []gitindex.Entry, path string) int {
	at, _ := slices.BinarySearchFunc(entries, path, func(e gitindex.Entry, path string) int { return strings.Compare(e.Path, path) })
	return at
}

// hasNoStranger reports whether all that dir holds is tracked, or surely ignored.
func (s *scan) hasNoStranger(dir *directory, entries []gitindex.Entry) bool {
	for _, name := range dir.names {
		path := dir.prefix + name
		if at := position(entries, path); at < len(entries) && entries[at].Path == path {
			continue
		}
		if at := position(entries, path+"/"); at < len(entries) && strings.HasPrefix(entries[at].Path, path+"/") {
			continue
		}
		if name == ".git" && dir.parent == nil {
			continue
		}
		if name == ".git" || !s.isPassedOver(dir, name) {
			return false
		}
	}
	return true
}

// isPassedOver reports whether an untracked name is ignored, or a directory of nothing but such.
func (s *scan) isPassedOver(dir *directory, name string) bool {
	var stat unix.Stat_t
	if unix.Fstatat(dir.fd, name, &stat, unix.AT_SYMLINK_NOFOLLOW) != nil {
		return false
	}
	isDir := stat.Mode&unix.S_IFMT == unix.S_IFDIR
	verdict := s.judge(dir, dir.prefix+name, isDir)
	return verdict == gitignore.Ignored || verdict != gitignore.Unsure && isDir && s.descend(dir, name, nil)
}
