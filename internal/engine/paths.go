package engine

import (
	"iter"
	"path/filepath"
	"strings"
)

// Paths here are clean and have slashes, and a root is ".". A "place" is a path from the outermost
// root, as the state directory stores them. A "path" starts at the project that the command acts on.

// within reports whether path is dir or lies below it.
func within(path, dir string) bool {
	return dir == "." || path == dir || strings.HasPrefix(path, dir) && path[len(dir)] == '/'
}

// below returns the part of path that follows dir, which it is within.
func below(path, dir string) string {
	switch dir {
	case ".":
		return path
	case path:
		return "."
	default:
		return path[len(dir)+1:]
	}
}

// parents yields the directories above path, the nearest first and "." last.
func parents(path string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for dir := path; dir != "."; {
			if slash := strings.LastIndex(dir, "/"); slash > 0 {
				dir = dir[:slash]
			} else {
				dir = "."
			}
			if !yield(dir) {
				return
			}
		}
	}
}

// prefixes yields "a", "a/b" and "a/b/c" for "a/b/c".
func prefixes(path string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for i := range len(path) {
			if path[i] == '/' && !yield(path[:i]) {
				return
			}
		}
		yield(path)
	}
}

// comparePaths orders a directory right before what lies in it.
func comparePaths(a, b string) int {
	for i := range min(len(a), len(b)) {
		switch {
		case a[i] == b[i]:
		case a[i] == '/':
			return -1
		case b[i] == '/':
			return 1
		default:
			return int(a[i]) - int(b[i])
		}
	}
	return len(a) - len(b)
}

func onDisk(dir, path string) string { return filepath.Join(dir, filepath.FromSlash(path)) }

// relative returns the path from one directory to another. Both are absolute, or start at one root.
func relative(from, to string) string {
	path, err := filepath.Rel(filepath.FromSlash(from), filepath.FromSlash(to))
	if err != nil {
		return filepath.ToSlash(to)
	}
	return filepath.ToSlash(path)
}
