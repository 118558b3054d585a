package gitdir

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Dirs are a tree's git directories. Own holds what is the tree's alone, and Common what it shares
// with linked worktrees.
type Dirs struct{ Own, Common string }

// Find returns the git directories of the tree that starts exactly at dir, or vcs.ErrNoRepository.
func Find(dir string) (Dirs, error) {
	dotGit := filepath.Join(dir, ".git")
	if hasHead(dotGit) {
		return Dirs{Own: dotGit, Common: dotGit}, nil
	}
	if _, err := os.Lstat(filepath.Join(dotGit, "HEAD")); err != nil && !files.IsAbsent(err) {
		return Dirs{}, err
	}
	own, err := ReadPointer(dotGit, "gitdir: ")
	if err != nil || !hasHead(own) {
		if own = strayGitDir(dir); own == "" {
			return Dirs{}, fmt.Errorf("%s: %w", dir, vcs.ErrNoRepository)
		}
	}
	common, err := ReadPointer(filepath.Join(own, "commondir"), "")
	if err != nil {
		common = own
	}
	return Dirs{Own: own, Common: common}, nil
}

func hasHead(gitDir string) bool { return files.Exists(filepath.Join(gitDir, "HEAD")) }

// ReadPointer follows a file that holds a path, which may be relative to the file's directory.
func ReadPointer(file, prefix string) (string, error) {
	data, err := files.Read(file)
	if err != nil {
		return "", err
	}
	target, ok := strings.CutPrefix(strings.TrimRight(string(data), "\r\n"), prefix)
	if !ok || target == "" {
		return "", fmt.Errorf("%s names no directory", file)
	}
	if filepath.IsAbs(target) {
		return filepath.Clean(target), nil
	}
	// git follows symbolic links before it follows "..".
	from, err := filepath.EvalSymlinks(filepath.Dir(file))
	return filepath.Join(from, target), err
}

// strayGitDir finds the git directory of a former submodule or linked worktree that was just
// renamed, so that its relative link climbs too far or not far enough. It returns "" if there is none.
func strayGitDir(dir string) string {
	data, _ := files.Read(filepath.Join(dir, ".git"))
	link, isRelative := strings.CutPrefix(strings.TrimSpace(string(data)), "gitdir: ../")
	for strings.HasPrefix(link, "../") {
		link = link[len("../"):]
	}
	dir, err := filepath.EvalSymlinks(dir)
	for isRelative && err == nil && dir != filepath.Dir(dir) {
		dir = filepath.Dir(dir)
		// A tree that was set aside in a git directory has a link that starts inside that.
		outer, _ := ReadPointer(filepath.Join(dir, ".git"), "gitdir: ")
		for _, start := range []string{dir, cmp.Or(outer, filepath.Join(dir, ".git"))} {
			if found := filepath.Join(start, link); (IsSubmoduleLink(link) || strings.Contains(link, "/worktrees/")) && hasHead(found) {
				return found
			}
		}
	}
	return ""
}

// IsSubmoduleLink reports whether link leads to where a repository keeps its submodules. Only such a
// link is kept relative: it moves with the workspace, and strayGitDir can follow it.
func IsSubmoduleLink(link string) bool {
	return strings.Contains("/"+filepath.ToSlash(link), "/modules/")
}

// OfSubmodules lists the git directories that gitDir keeps for submodules, to any depth.
func OfSubmodules(gitDir string) []string {
	var found []string
	_ = filepath.WalkDir(filepath.Join(gitDir, "modules"), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && hasHead(path) && files.Exists(filepath.Join(path, "objects")) {
			found = append(append(found, path), OfSubmodules(path)...)
			return filepath.SkipDir
		}
		return nil
	})
	return found
}
