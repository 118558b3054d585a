package git

import (
	"errors"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

func liesIn(name, dir string) bool { return strings.HasPrefix(name, dir+string(filepath.Separator)) }

// isBelow reports whether path lies inside dir.
func isBelow(path, dir string) bool {
	return len(path) > len(dir) && path[len(dir)] == '/' && strings.HasPrefix(path, dir)
}

// pathBetween returns the way from one directory to another, with slashes, as git would follow it.
func pathBetween(from, to string) string {
	way, err := filepath.Rel(files.RealPath(from), files.RealPath(to))
	if err != nil {
		way = to
	}
	return filepath.ToSlash(way)
}

// followPath returns where a path that may be relative leads from a directory.
func followPath(from, way string) string {
	if way = filepath.FromSlash(strings.TrimRight(way, "\r\n")); filepath.IsAbs(way) {
		return way
	}
	return filepath.Join(files.RealPath(from), way)
}

// asPath turns a file: URL into its path as git does: it passes over the host, and gives ? and # no meaning.
// It returns any other location as it is.
func asPath(location string) string {
	if !strings.HasPrefix(location, "file:/") {
		return location
	}
	name, hasHost := strings.CutPrefix(location[len("file:"):], "//")
	if start := strings.IndexByte(name, '/'); hasHost && start > 0 && filepath.VolumeName(name) == "" {
		name = name[start:]
	}
	if decoded, err := url.PathUnescape(name); err == nil {
		name = decoded
	}
	return filepath.FromSlash(name)
}

// localGitDir returns the git directory that a path or a file: URL means. A relative path starts at base.
func localGitDir(address, base string) string {
	dir := asPath(address)
	if !filepath.IsAbs(dir) {
		dir = filepath.Join(base, dir)
	}
	for _, suffix := range []string{"/.git", "", ".git"} {
		if files.Exists(dir + suffix) {
			return dir + suffix
		}
	}
	return dir
}

func isDirectory(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func isSameFile(a, b string) bool {
	first, firstErr := os.Lstat(a)
	second, secondErr := os.Lstat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// writeCreating writes a file, and makes its directory if need be.
func writeCreating(file, text string) error {
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		return err
	}
	return os.WriteFile(file, []byte(text), 0o666)
}

func copyIfThere(from, to string) error {
	data, err := files.Read(from)
	if files.IsAbsent(err) {
		return nil
	}
	return errors.Join(err, os.WriteFile(to, data, 0o666))
}

func lastBytes(name string, count int) []byte {
	file, err := os.Open(name)
	if err != nil {
		return nil
	}
	defer file.Close()
	end := make([]byte, count)
	if _, err := file.Seek(int64(-count), io.SeekEnd); err != nil {
		return nil
	}
	if _, err := io.ReadFull(file, end); err != nil {
		return nil
	}
	return end
}
