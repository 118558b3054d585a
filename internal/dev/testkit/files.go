package testkit

import (
	"os"
	"strings"
	"syscall"
)

// Files maps paths, written with slashes, to their text. A text that starts with #! is executable;
// Deleted, Symlink and Gitlink give the other kinds of entry.
type Files map[string]string

// Deleted is the text that removes a file.
const Deleted = "\x00deleted"

const (
	symlinkMark = "\x00symlink "
	gitlinkMark = "\x00gitlink "
)

// Symlink returns the text that makes a file a symbolic link.
func Symlink(target string) string { return symlinkMark + target }

// Gitlink returns the text that makes a file in a commit of an Upstream a submodule.
func Gitlink(id string) string { return gitlinkMark + id }

func isScript(text string) bool { return strings.HasPrefix(text, "#!") }

func writeFile(path, text string) error {
	if text == Deleted {
		return os.RemoveAll(path)
	}
	if target, ok := strings.CutPrefix(text, symlinkMark); ok {
		return os.Symlink(target, path)
	}
	if !isScript(text) {
		return os.WriteFile(path, []byte(text), 0o666)
	}
	// A process forked by a parallel test would hold the script open, and then it could not be run.
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	if err := os.WriteFile(path, []byte(text), 0o777); err != nil {
		return err
	}
	return os.Chmod(path, 0o755)
}
