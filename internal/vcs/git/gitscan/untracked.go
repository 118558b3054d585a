//go:build linux || darwin

package gitscan

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/sys/unix"

	"github.com/scmproj/git-scmproj/internal/vcs/git/gitignore"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

// findUntracked notes the names in dir that are neither tracked nor ignored.
func (s *scan) findUntracked(dir *directory, entries []gitindex.Entry) bool {
	byRest := func(entry gitindex.Entry, name string) int {
		return strings.Compare(entry.Path[len(dir.prefix):], name)
	}
	for _, name := range dir.names {
		if _, isTracked := slices.BinarySearchFunc(entries, name, byRest); isTracked {
			continue
		}
		path := dir.prefix + name
		at := gitindex.Position(entries, path+"/")
		if at < len(entries) && strings.HasPrefix(entries[at].Path, path+"/") || path == ".git" {
			continue
		}
		listed, isSure := s.listing(dir, name)
		if !isSure || listed != "" && s.maySpellOtherwise(path) {
			return false
		}
		if listed != "" {
			s.add(&s.found.Untracked, listed)
		}
	}
	return true
}

// maySpellOtherwise reports whether git may take a name for a tracked one that is spelt differently.
func (s *scan) maySpellOtherwise(path string) bool {
	isASCII := !strings.ContainsFunc(path, func(r rune) bool { return r > unicode.MaxASCII })
	return s.ignoresCase || !isASCII && s.Config.Bool("core.precomposeUnicode", false)
}

// listing returns how git lists an untracked name: "" if it is ignored, or a directory of nothing but such.
func (s *scan) listing(dir *directory, name string) (listed string, isSure bool) {
	var stat unix.Stat_t
	if strings.EqualFold(name, ".git") || unix.Fstatat(dir.fd, name, &stat, unix.AT_SYMLINK_NOFOLLOW) != nil {
		return "", false
	}
	kind, path := stat.Mode&unix.S_IFMT, dir.prefix+name
	if verdict := s.judge(dir, path, kind == unix.S_IFDIR); verdict == gitignore.Ignored || verdict == gitignore.Unsure {
		return "", verdict == gitignore.Ignored
	}
	if kind != unix.S_IFDIR {
		return path, kind == unix.S_IFREG || kind == unix.S_IFLNK
	}
	inner, err := dir.open(name)
	if err != nil {
		return "", false
	}
	defer unix.Close(inner.fd)
	if !inner.list() {
		return "", false
	}
	for _, name := range inner.names {
		if listed, isSure := s.listing(inner, name); listed != "" || !isSure {
			return inner.prefix, isSure
		}
	}
	return "", true
}
