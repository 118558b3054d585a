package bzr

import (
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// referencedBranch returns the URL of a lightweight checkout's branch, or "" if the tree has its own.
func (r *Repository) referencedBranch() string {
	data, _ := os.ReadFile(r.control("branch/location"))
	return strings.TrimSpace(string(data))
}

// branchFiles returns the root of the tree's branch and the directory of that branch's control
// files. Both are empty for a branch on another machine.
func (r *Repository) branchFiles() (root, files string) {
	reference := r.referencedBranch()
	if reference == "" {
		return r.dir, r.control("branch")
	}
	location, colocated, _ := strings.Cut(reference, ",branch=")
	root = absoluteLocation(r.dir, location)
	if !repourl.IsPath(root) {
		return "", ""
	}
	if colocated != "" {
		return root, filepath.Join(root, controlName, "branches", filepath.FromSlash(unescape(colocated)))
	}
	return root, filepath.Join(root, controlName, "branch")
}

// branchFile returns a control file of the tree's branch, or "" if it cannot be read.
func (r *Repository) branchFile(name string) string {
	_, files := r.branchFiles()
	if files == "" {
		return ""
	}
	data, _ := os.ReadFile(filepath.Join(files, name))
	return string(data)
}

// lastRevision returns the branch's tip as "NUMBER ID".
func (r *Repository) lastRevision() string { return strings.TrimSpace(r.branchFile("last-revision")) }

// tag returns the revision that a tag names, or "". The file is one bencoded dictionary of strings.
func (r *Repository) tag(name string) vcs.Revision {
	rest := strings.TrimPrefix(r.branchFile("tags"), "d")
	next := func() (string, bool) {
		digits, after, _ := strings.Cut(rest, ":")
		n, err := strconv.Atoi(digits)
		if err != nil || n < 0 || n > len(after) {
			return "", false
		}
		rest = after[n:]
		return after[:n], true
	}
	for {
		key, _ := next()
		value, ok := next()
		if !ok || key == name {
			return vcs.Revision(value)
		}
	}
}

// absoluteLocation turns a location that Breezy stored for the branch at root into a path or a URL.
func absoluteLocation(root, location string) string {
	if dir, ok := localPath(location); ok && !repourl.IsPath(location) {
		return dir
	}
	switch {
	case !repourl.IsPath(location):
		return location
	case filepath.IsAbs(location):
		return filepath.Clean(location)
	default:
		return filepath.Join(root, filepath.FromSlash(unescape(location)))
	}
}

// localPath returns the directory that a path or a file: URL names.
func localPath(location string) (string, bool) {
	if repourl.IsPath(location) {
		return location, true
	}
	rest, ok := strings.CutPrefix(location, "file://")
	if !ok {
		return "", false
	}
	dir := filepath.FromSlash(unescape(strings.TrimPrefix(rest, "localhost")))
	if len(dir) > 1 && filepath.VolumeName(dir[1:]) != "" {
		dir = dir[1:]
	}
	return filepath.Clean(dir), true
}

func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}
