package files

import "path/filepath"

// Absolute returns the clean, absolute form of a path that was typed in dir.
func Absolute(dir, typed string) string {
	if filepath.IsAbs(typed) {
		return filepath.Clean(typed)
	}
	return filepath.Join(dir, typed)
}

// RealPath resolves the symbolic links in a path, if that exists.
func RealPath(name string) string {
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		return resolved
	}
	return name
}

// RealPathToBe is RealPath for a path of which only the start need exist.
func RealPathToBe(name string) string {
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		return resolved
	}
	if dir := filepath.Dir(name); dir != name {
		return filepath.Join(RealPathToBe(dir), filepath.Base(name))
	}
	return name
}
