package relpath

import (
	"iter"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// Within reports whether path is dir or lies below it.
func Within(path, dir string) bool {
	return dir == "." || path == dir || strings.HasPrefix(path, dir) && path[len(dir)] == '/'
}

// Below returns the part of path that follows dir, which it is within.
func Below(path, dir string) string {
	switch dir {
	case ".":
		return path
	case path:
		return "."
	default:
		return path[len(dir)+1:]
	}
}

// Parents yields the directories above path, the nearest first and "." last.
func Parents(path string) iter.Seq[string] {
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

// Prefixes yields "a", "a/b" and "a/b/c" for "a/b/c".
func Prefixes(path string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for i := range len(path) {
			if path[i] == '/' && !yield(path[:i]) {
				return
			}
		}
		yield(path)
	}
}

// Compare orders a directory right before what lies in it.
func Compare(a, b string) int {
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

// OnDisk returns the file name of a path that starts at dir.
func OnDisk(dir, path string) string { return filepath.Join(dir, filepath.FromSlash(path)) }

// Between returns the path from one directory to another. Both are absolute, or start at one root.
func Between(from, to string) string {
	path, err := filepath.Rel(filepath.FromSlash(from), filepath.FromSlash(to))
	if err != nil {
		return filepath.ToSlash(to)
	}
	return filepath.ToSlash(path)
}

// Enclosing returns the nearest key above path, or "." if there is none.
func Enclosing[Value any](byPath map[string]Value, path string) string {
	for dir := range Parents(path) {
		if _, found := byPath[dir]; found {
			return dir
		}
	}
	return "."
}

// Sorted returns the keys in the order of Compare.
func Sorted[Value any](byPath map[string]Value) []string {
	return slices.SortedFunc(maps.Keys(byPath), Compare)
}
