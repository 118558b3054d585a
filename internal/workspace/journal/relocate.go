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

// relinking keeps a repository from moving while another looks for it, as the owner of a worktree in its tree.
var relinking sync.Mutex

// A host is a repository in whose tree others can have their linked worktrees.
type host interface {
	RelinkGuests(ctx context.Context, oldDir string) error
}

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
	// Searching every new clone for worktrees would slow a first checkout down.
	mayHaveGuests := source.Root == s.Top || !s.isNewClone(state.Slot(from))
	if mayHaveGuests {
		relinking.Lock()
		defer relinking.Unlock()
	}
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
	if err := repo.Relocated(ctx, source.Name(from)); err != nil {
		return err
	}
	if tree, isHost := repo.(host); isHost && mayHaveGuests {
		return tree.RelinkGuests(ctx, source.Name(from))
	}
	return nil
}

// isNewClone reports whether the tree in a slot has never been in the workspace.
func (s *Site) isNewClone(slot state.Slot) bool {
	repo, err := s.Systems.Open(s.State.SlotPath(slot))
	if err != nil {
		return false
	}
	baseline, _ := state.ReadBaseline(repo.ControlDir())
	return baseline.Unplaced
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
