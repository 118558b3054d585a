package testkit

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// RefFiles are all that decides where a repository's HEAD and refs point.
var RefFiles = []string{"HEAD", "packed-refs", "refs", "reftable", "logs/refs/stash"}

var answers sync.Map

// Ask returns what git prints in the tree at dir, even if it fails. The answer must depend only on
// those files and directories in .git: git is not asked again while they hold the same bytes.
func (s *Sandbox) Ask(dir string, dependsOn []string, args ...string) string {
	s.t.Helper()
	gitDirs := s.GitDirs(dir)
	if gitDirs == nil || isLink(filepath.Join(gitDirs[0], "refs")) {
		return s.Run(dir, "git", args...).Stdout
	}
	key := fmt.Sprintf("%q %s", args, s.Digest(gitDirs, dependsOn))
	known, _ := answers.Load(key)
	answer, ok := known.(string)
	if !ok {
		answer = s.Run(dir, "git", args...).Stdout
		answers.Store(key, answer)
	}
	return answer
}

func isLink(path string) bool {
	_, err := os.Readlink(path)
	return err == nil
}

// GitDirs returns the git directory of the tree at dir and, for a linked worktree, then the one that it
// shares. It is nil if there is none.
func (s *Sandbox) GitDirs(dir string) []string {
	follow := func(file, prefix string) (string, bool) {
		text, err := os.ReadFile(file)
		target := strings.TrimSpace(strings.TrimPrefix(string(text), prefix))
		if !filepath.IsAbs(target) {
			target = filepath.Join(filepath.Dir(file), target)
		}
		return target, err == nil
	}
	own := s.Path(dir, ".git")
	if linked, isFile := follow(own, "gitdir:"); isFile {
		own = linked
	}
	if !s.Exists(filepath.Join(own, "HEAD")) {
		return nil
	}
	if shared, isWorktree := follow(filepath.Join(own, "commondir"), ""); isWorktree {
		return []string{own, shared}
	}
	return []string{own}
}

// Digest sums up the bytes of the named files and directories in each of dirs, wherever those lie.
func (s *Sandbox) Digest(dirs, names []string) string {
	s.t.Helper()
	sum := sha256.New()
	for i, dir := range dirs {
		for _, name := range names {
			s.Check(filepath.WalkDir(filepath.Join(dir, name), func(path string, entry fs.DirEntry, missing error) error {
				if missing != nil || entry.IsDir() {
					return nil
				}
				text, err := os.ReadFile(path)
				if errors.Is(err, fs.ErrNotExist) {
					// A git that is still running has dropped its lock file.
					return nil
				}
				fmt.Fprintf(sum, "%d %q %d %s", i, path[len(dir):], len(text), text)
				return err
			}))
		}
	}
	return string(sum.Sum(nil))
}
