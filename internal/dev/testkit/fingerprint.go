package testkit

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A Fingerprint is what a user can see below a directory: each file, and each git repository's
// HEAD, branches, stashes, index and remote URLs. It leaves out downloads and the tool's own state.
type Fingerprint map[string]string

// Fingerprint reads everything below dir.
func (s *Sandbox) Fingerprint(dir string) Fingerprint {
	s.t.Helper()
	return s.FingerprintWith(dir, func(tree string) (head, branches string) {
		return s.Ask(tree, RefFiles, "rev-parse", "HEAD", "--symbolic-full-name", "HEAD"),
			s.Ask(tree, RefFiles, "for-each-ref", "--format=%(refname) %(objectname)", "refs/heads", "refs/stash")
	})
}

// FingerprintWith is Fingerprint for a caller who has read the repositories' refs already.
func (s *Sandbox) FingerprintWith(dir string, refsOf func(tree string) (head, branches string)) Fingerprint {
	s.t.Helper()
	root, seen := s.Path(dir), Fingerprint{}
	s.Check(filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		name := filepath.ToSlash(strings.TrimPrefix(path, root+string(filepath.Separator)))
		switch {
		case entry.Name() == ".git":
			tree := filepath.Dir(path)
			seen[name+" HEAD"], seen[name+" branches"] = refsOf(tree)
			seen[name+" index"] = s.Index(tree)
			seen[name+" remotes"] = s.Ask(tree, []string{"config"}, "config", "--local", "--get-regexp", `^remote\..*\.url$`)
		case entry.Name() == ".bzr", entry.Name() == "scmproj-state", path == s.Home:
		case entry.IsDir():
			return nil
		default:
			seen[name], err = describeFile(path)
		}
		if entry.IsDir() {
			return fs.SkipDir
		}
		return err
	}))
	return seen
}

// Index is what git ls-files --stage prints in a tree.
func (s *Sandbox) Index(dir string) string {
	s.t.Helper()
	return s.Ask(dir, []string{"index"}, "ls-files", "--stage")
}

func describeFile(path string) (string, error) {
	info, err := os.Lstat(path)
	if err != nil {
		return "", err
	}
	if info.Mode()&fs.ModeSymlink != 0 {
		target, err := os.Readlink(path)
		return "link to " + target, err
	}
	text, err := os.ReadFile(path)
	if len(text) > 300 {
		return fmt.Sprintf("%v %x", info.Mode(), sha256.Sum256(text)), err
	}
	return fmt.Sprintf("%v %s", info.Mode(), text), err
}

// Diff describes what is different in after, or returns "".
func (f Fingerprint) Diff(after Fingerprint) string {
	both := maps.Clone(f)
	maps.Copy(both, after)
	var report strings.Builder
	for _, name := range slices.Sorted(maps.Keys(both)) {
		if f[name] != after[name] {
			fmt.Fprintf(&report, "%s\n  was %q\n  is  %q\n", name, f[name], after[name])
		}
	}
	return report.String()
}
