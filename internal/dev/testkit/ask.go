package testkit

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// RefFiles are all that decides where a repository's HEAD and refs point.
var RefFiles = []string{"HEAD", "packed-refs", "refs", "reftable", "logs/refs/stash"}

var answers sync.Map

// Ask returns what git prints in the tree at dir, even if it fails. The answer must depend only on
// those files and directories in .git: git is not asked again while they hold the same bytes.
func (s *Sandbox) Ask(dir string, dependsOn []string, args ...string) string {
	s.t.Helper()
	gitDir := s.Path(dir, ".git")
	if info, err := os.Lstat(filepath.Join(gitDir, "refs")); err != nil || !info.IsDir() {
		return s.Run(dir, "git", args...).Stdout
	}
	question := sha256.New()
	fmt.Fprintf(question, "%q", args)
	for _, name := range dependsOn {
		s.Check(filepath.WalkDir(filepath.Join(gitDir, name), func(path string, entry fs.DirEntry, missing error) error {
			if missing != nil || entry.IsDir() {
				return nil
			}
			text, err := os.ReadFile(path)
			fmt.Fprintf(question, "%q %d %s", path[len(gitDir):], len(text), text)
			return err
		}))
	}
	key := string(question.Sum(nil))
	known, _ := answers.Load(key)
	answer, ok := known.(string)
	if !ok {
		answer = s.Run(dir, "git", args...).Stdout
		answers.Store(key, answer)
	}
	return answer
}
