//go:build linux || darwin

package gitscan

import (
	"errors"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sys/unix"

	"github.com/scmproj/git-scmproj/internal/vcs/git/gitignore"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

// worthSharing is the number of entries from which they are compared on several processors.
const worthSharing = 1000

// A scan is one look at a tree.
type scan struct {
	Tree
	trustsExecutable, ignoresCase bool
	// outer holds the rules and attributes that lie outside the tree.
	outer func() outerFiles

	isUnsure atomic.Bool
	mutex    sync.Mutex
	found    Findings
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

// Scan returns the unstaged changes and untracked files that git status would list.
func (t Tree) Scan() (found Findings, isSure bool) {
	s := &scan{Tree: t, trustsExecutable: t.Config.Bool("core.fileMode", true), ignoresCase: t.Config.Bool("core.ignoreCase", false)}
	s.outer = sync.OnceValue(s.readOuterFiles)
	if len(t.Index.Entries) >= worthSharing {
		s.helpers = make(chan struct{}, runtime.GOMAXPROCS(0)-1)
	}
	fd, err := unix.Open(t.Dir, unix.O_RDONLY|unix.O_DIRECTORY|unix.O_CLOEXEC, 0)
	isSure = err == nil && s.visit(&directory{fd: fd}, t.Index.Entries)
	return s.found, isSure
}

func (s *scan) add(list *[]string, path string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	*list = append(*list, path)
}

// visit looks at a directory, below which the index has entries, and closes it. Like the
// methods that it calls, it reports whether it is sure.
func (s *scan) visit(dir *directory, entries []gitindex.Entry) bool {
	defer unix.Close(dir.fd)
	s.note(dir.list() && (!s.MindsUntracked || s.findUntracked(dir, entries)))
	s.share(dir, entries)
	return !s.isUnsure.Load()
}

// share compares entries, which lie below dir. It hands half of a long run to a helper, if one is free.
func (s *scan) share(dir *directory, entries []gitindex.Entry) {
	var helping sync.WaitGroup
	defer helping.Wait()
	for len(entries) > 0 && !s.isUnsure.Load() {
		if len(entries) >= worthSharing && len(s.helpers) < cap(s.helpers) {
			_, middle := dir.child(entries, len(entries)/2)
			if half := entries[middle:]; len(half) > 0 && s.hire() {
				helping.Go(func() {
					s.share(dir, half)
					<-s.helpers
				})
				entries = entries[:middle]
			}
		}
		name, end := dir.child(entries, 0)
		if len(dir.prefix)+len(name) == len(entries[0].Path) {
			s.note(s.compare(dir, name, &entries[0]))
		} else {
			s.note(s.descend(dir, name, entries[:end]))
		}
		entries = entries[end:]
	}
}

func (s *scan) hire() bool {
	select {
	case s.helpers <- struct{}{}:
		return true
	default:
		return false
	}
}

// child returns the name in d under which the entry at that place lies, and where the entries of that name end.
func (d *directory) child(entries []gitindex.Entry, at int) (name string, end int) {
	name, _, isDeeper := strings.Cut(entries[at].Path[len(d.prefix):], "/")
	if !isDeeper {
		return name, at + 1
	}
	// '0' follows '/', so this is where the paths below name end.
	return name, max(gitindex.Position(entries, d.prefix+name+"0"), at+1)
}

func (s *scan) note(isSure bool) {
	if !isSure {
		s.isUnsure.Store(true)
	}
}

func (s *scan) descend(parent *directory, name string, entries []gitindex.Entry) bool {
	dir, err := parent.open(name)
	if err != nil {
		isWatched := func(entry gitindex.Entry) bool { return !entry.IsUnwatched() }
		return errors.Is(err, unix.ENOENT) && !slices.ContainsFunc(entries, isWatched)
	}
	return s.visit(dir, entries)
}

func (d *directory) open(name string) (*directory, error) {
	fd, err := unix.Openat(d.fd, name, unix.O_RDONLY|unix.O_DIRECTORY|unix.O_NOFOLLOW|unix.O_CLOEXEC, 0)
	return &directory{parent: d, fd: fd, prefix: d.prefix + name + "/"}, err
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
