//go:build linux || darwin

package gitgrep

import (
	"context"
	"errors"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sys/unix"

	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

const (
	// batchSize is how many entries a goroutine takes at a time.
	batchSize = 32
	// worthSharing is the number of entries from which they are read on several processors.
	worthSharing = 256
	// fairSample is the number of files found from which their share tells of the rest.
	fairSample = 24
	pieceSize  = 64 << 10
)

// A sifting is one look at a tree.
type sifting struct {
	sieve   *Sieve
	root    int
	entries []gitindex.Entry
	most    int

	taken     atomic.Int64
	isGivenUp atomic.Bool
	mutex     sync.Mutex
	found     []string
}

// Sift returns the paths of the entries that may match, in the tree at dir. It gives up, as early as it can, if they
// are more than most, and then reports false.
func (s *Sieve) Sift(ctx context.Context, dir string, entries []gitindex.Entry, most int) (paths []string, isComplete bool) {
	root, err := unix.Open(dir, unix.O_RDONLY|unix.O_DIRECTORY|unix.O_CLOEXEC, 0)
	if err != nil {
		return nil, false
	}
	defer unix.Close(root)
	work := &sifting{sieve: s, root: root, entries: entries, most: most}
	var helpers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0)-1, len(entries)/worthSharing) {
		helpers.Go(func() { work.run(ctx) })
	}
	work.run(ctx)
	helpers.Wait()
	slices.Sort(work.found)
	return slices.Compact(work.found), !work.isGivenUp.Load() && ctx.Err() == nil
}

// IsOurs reports whether the user owns all these paths. Otherwise git may refuse to work there.
func IsOurs(paths ...string) bool {
	return !slices.ContainsFunc(paths, func(path string) bool {
		var stat unix.Stat_t
		return unix.Lstat(path, &stat) != nil || int(stat.Uid) != os.Geteuid()
	})
}

func (s *sifting) run(ctx context.Context) {
	buffers, _ := bufferPool.Get().(*buffers)
	defer bufferPool.Put(buffers)
	files := &fileReader{buffers: buffers, sieve: s.sieve, root: s.root, dir: s.root}
	defer files.leave()
	for {
		start := int(s.taken.Add(batchSize)) - batchSize
		for at := start; at < start+batchSize; at++ {
			if at >= len(s.entries) || s.isGivenUp.Load() || ctx.Err() != nil {
				return
			}
			// git passes over links, and may read its own copy of a file that it was told not to look at.
			if entry := &s.entries[at]; entry.Mode&unix.S_IFMT == unix.S_IFREG && (entry.IsUnwatched() || files.mayMatch(ctx, entry)) {
				s.add(entry.Path, at)
			}
		}
	}
}

func (s *sifting) add(path string, at int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.found = append(s.found, path)
	// Matches come in clusters, so it gives up early only if their share so far would lead to twice the limit.
	isDense := len(s.found) >= fairSample && int64(len(s.found))*int64(len(s.entries)) > 2*int64(s.most)*int64(at+1)
	if isDense || len(s.found) > s.most {
		s.isGivenUp.Store(true)
	}
}

type buffers struct{ text, scratch [pieceSize]byte }

var bufferPool = sync.Pool{New: func() any { return new(buffers) }}

// A fileReader keeps the last file's directory open, so that the system looks up one name for each file.
type fileReader struct {
	*buffers
	sieve     *Sieve
	root, dir int
	// prefix is the path of dir with a slash, or "" for the root.
	prefix string
}

func (r *fileReader) leave() {
	if r.dir != r.root {
		_ = unix.Close(r.dir)
	}
	r.dir, r.prefix = r.root, ""
}

func (r *fileReader) open(path string) (fd int, err error) {
	prefix := path[:strings.LastIndexByte(path, '/')+1]
	if prefix != r.prefix {
		if r.leave(); prefix != "" {
			if fd, err = unix.Openat(r.root, prefix, unix.O_RDONLY|unix.O_DIRECTORY|unix.O_CLOEXEC, 0); err != nil {
				return fd, err
			}
			r.dir, r.prefix = fd, prefix
		}
	}
	return unix.Openat(r.dir, path[len(prefix):], unix.O_RDONLY|unix.O_NOFOLLOW|unix.O_NONBLOCK|unix.O_NOCTTY|unix.O_CLOEXEC, 0)
}

// mayMatch leaves to git a file that is there and cannot be read.
func (r *fileReader) mayMatch(ctx context.Context, entry *gitindex.Entry) bool {
	fd, err := r.open(entry.Path)
	if err != nil {
		return !errors.Is(err, unix.ENOENT)
	}
	defer unix.Close(fd)
	for kept, total := 0, int64(0); ctx.Err() == nil; {
		n, err := unix.Read(fd, r.text[kept:])
		if err != nil || n == 0 {
			return err != nil
		}
		piece := r.text[:kept+n]
		if r.sieve.passes(piece, r.scratch[:]) {
			return true
		}
		// A short read that ends at the size which git noted is the last, and that spares a call.
		if total += int64(n); len(piece) < pieceSize && total == int64(entry.Stat.Size) {
			return false
		}
		kept = copy(r.text[:], piece[max(len(piece)-longestNeedle, 0):])
	}
	return true
}
