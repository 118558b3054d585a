//go:build !linux

package proc

// NoneWorkIn reports whether it is certain that no git or Breezy process is at work in dir. Only
// Linux can tell.
func NoneWorkIn(string) bool { return false }
