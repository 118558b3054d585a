package journal

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// rearranging keeps one step from pruning a directory that another has just made.
var rearranging sync.Mutex

// relocate renames a tree, and never replaces anything but empty directories.
func (s *Site) relocate(ctx context.Context, from, to string) error {
	if err := s.rename(from, to); err != nil {
		return err
	}
	repo, err := s.Systems.Open(to)
	if vcs.IsNoRepository(err) {
		return nil
	}
	if err != nil {
		return err
	}
	return repo.Relocated(ctx, from)
}

func (s *Site) rename(from, to string) error {
	rearranging.Lock()
	defer rearranging.Unlock()
	if !isVacant(to) {
		return refusal.New("something else is at "+to, "move it away, then run: git scmproj checkout")
	}
	removeEmpty(to)
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	if err := Rename(from, to); err != nil {
		s.pruneAbove(to)
		return err
	}
	s.pruneAbove(from)
	return nil
}

// isVacant reports whether name is missing, or holds nothing but empty directories.
func isVacant(name string) bool {
	info, err := os.Lstat(name)
	if err != nil {
		return errors.Is(err, fs.ErrNotExist)
	}
	if !info.IsDir() {
		return false
	}
	entries, err := os.ReadDir(name)
	for _, entry := range entries {
		if !isVacant(filepath.Join(name, entry.Name())) {
			return false
		}
	}
	return err == nil
}

// removeEmpty removes a directory that isVacant approved. It could not remove a file if it tried.
func removeEmpty(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if entry.IsDir() {
			removeEmpty(filepath.Join(dir, entry.Name()))
		}
	}
	_ = syscall.Rmdir(dir)
}

// pruneAbove removes the directories of the workspace that name's departure left empty, as git does.
func (s *Site) pruneAbove(name string) {
	if strings.HasPrefix(name, string(s.State)+string(filepath.Separator)) {
		return
	}
	for dir := filepath.Dir(name); len(dir) > len(s.Top); dir = filepath.Dir(dir) {
		if info, err := os.Lstat(dir); err != nil || !info.IsDir() || syscall.Rmdir(dir) != nil {
			return
		}
	}
}
