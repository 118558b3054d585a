package bzr

import (
	"net/url"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// referencedBranch returns the URL of a lightweight checkout's branch, or "" if the tree has its own.
func (r *Repository) referencedBranch() string {
	data, _ := files.Read(r.control("branch/location"))
	return strings.TrimSpace(string(data))
}

// branchFiles returns the root of the tree's branch and the directory of that branch's control
// files. Both are empty for a branch on another machine.
func (r *Repository) branchFiles() (root, dir string) {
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
	_, dir := r.branchFiles()
	if dir == "" {
		return ""
	}
	data, _ := files.Read(filepath.Join(dir, name))
	return string(data)
}

// lastRevision returns the branch's tip as "NUMBER ID".
func (r *Repository) lastRevision() string { return strings.TrimSpace(r.branchFile("last-revision")) }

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

// sourceAt turns a location of Breezy's, which may name a colocated branch, into a Source.
func (r *Repository) sourceAt(location string) vcs.Source {
	location, branch, _ := strings.Cut(location, ",branch=")
	return vcs.Source{URL: absoluteLocation(r.dir, location), Branch: unescape(strings.TrimSuffix(branch, "/"))}
}
