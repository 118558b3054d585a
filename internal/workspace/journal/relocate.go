package journal

import (
	"context"
	"os"
	"sync"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// rearranging keeps one step from pruning a directory that another has just made.
var rearranging sync.Mutex

// moveOut renames a tree of the workspace into a slot.
func (s *Site) moveOut(ctx context.Context, path string, slot state.Slot) error {
	return s.relocate(ctx, s.Door(), path, s.StateDoor(), string(slot))
}

// moveIn is the reverse of moveOut.
func (s *Site) moveIn(ctx context.Context, slot state.Slot, path string) error {
	return s.relocate(ctx, s.StateDoor(), string(slot), s.Door(), path)
}

// relocate renames a tree, and never replaces anything but empty directories.
func (s *Site) relocate(ctx context.Context, source files.Door, from string, dest files.Door, to string) error {
	if err := s.rename(source, from, dest, to); err != nil {
		return err
	}
	// Moving a link moves no repository.
	if info, err := os.Lstat(dest.Name(to)); err != nil || !info.IsDir() {
		return err
	}
	repo, err := s.Systems.Open(dest.Name(to))
	if vcs.IsNoRepository(err) {
		return nil
	}
	if err != nil {
		return err
	}
	return repo.Relocated(ctx, source.Name(from))
}

func (s *Site) rename(source files.Door, from string, dest files.Door, to string) error {
	rearranging.Lock()
	defer rearranging.Unlock()
	if err := dest.Check(to); err != nil {
		return err
	}
	if !files.IsVacant(dest.Name(to)) {
		return refusal.New("something else is at "+dest.Name(to), "move it away, then run: git scmproj checkout")
	}
	dest.RemoveEmpty(to)
	left, path := source, from
	err := source.Move(from, dest, to)
	if err != nil {
		left, path = dest, to
	}
	// The areas of the state directory stay, as a download may be on its way into one.
	if left.Root == s.Top {
		left.PruneAbove(path)
	}
	return err
}
