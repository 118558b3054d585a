package files

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// maxHops is how many links Linux follows in one path.
const maxHops = 40

var errNotBelow = errors.New("it lies outside the directory that may be changed")

// A LinkError refuses a path that passes through a symbolic link which the user did not make.
type LinkError struct {
	// Link is absolute.
	Link string
}

func (e *LinkError) Error() string {
	return "it is reached through the symbolic link " + e.Link + ", which a repository or the project brought"
}

// Advice implements refusal.Adviser.
func (*LinkError) Advice() string {
	return "it could lead out of the workspace; move that link away, then run this command again"
}

// IsLinked reports whether err is a *LinkError.
func IsLinked(err error) bool {
	_, isLinked := errors.AsType[*LinkError](err)
	return isLinked
}

// Check returns a *LinkError if path, or a directory on the way to it, is a link that the door does not follow.
func (d Door) Check(path string) error {
	if !filepath.IsLocal(path) {
		return &fs.PathError{Op: "change", Path: d.Name(path), Err: errNotBelow}
	}
	if path = filepath.Clean(path); path == "." {
		return nil
	}
	name := d.Root
	for part := range strings.SplitSeq(path, string(filepath.Separator)) {
		name = filepath.Join(name, part)
		isLink, err := isSymlink(name)
		if IsAbsent(err) {
			return nil
		}
		if err == nil && isLink {
			err = d.checkLink(name)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func isSymlink(name string) (bool, error) {
	info, err := os.Lstat(name)
	return err == nil && info.Mode()&fs.ModeSymlink != 0, err
}

// checkLink refuses a link that was brought, and one of the user's that leads through such a link below the root.
func (d Door) checkLink(name string) error {
	if d.Brought == nil {
		return &LinkError{Link: name}
	}
	root, err := filepath.EvalSymlinks(d.Root)
	if err != nil {
		return err
	}
	at, err := filepath.EvalSymlinks(filepath.Dir(name))
	if err != nil {
		return err
	}
	for rest, hops := []string{filepath.Base(name)}, 0; len(rest) > 0; {
		next := filepath.Join(at, rest[0])
		rest = rest[1:]
		if isLink, _ := isSymlink(next); !isLink {
			at = next
			continue
		}
		if hops == 0 || strings.HasPrefix(next, root+string(filepath.Separator)) {
			if err := d.checkMaker(next); err != nil {
				return err
			}
		}
		if hops++; hops > maxHops {
			return &fs.PathError{Op: "follow", Path: name, Err: syscall.ELOOP}
		}
		target, err := os.Readlink(next)
		if err != nil {
			return err
		}
		if volume := filepath.VolumeName(target); filepath.IsAbs(target) {
			at, target = volume+string(filepath.Separator), target[len(volume):]
		}
		rest = append(strings.Split(filepath.ToSlash(target), "/"), rest...)
	}
	return nil
}

func (d Door) checkMaker(link string) error {
	brought, err := d.Brought(link)
	if brought {
		return &LinkError{Link: link}
	}
	return err
}
