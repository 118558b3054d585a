package worktrees

import (
	"context"
	"path/filepath"
	"sync"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// Mend does for the components of worktrees what git worktree repair has done for their roots, after a workspace
// was moved by hand. It mends those of all worktrees, or only this one's. The caller holds the lock. What it cannot
// mend is reported by whoever needs it.
func Mend(ctx context.Context, site *journal.Site, all bool) {
	siblings := Of(site)
	for _, s := range siblings {
		switch {
		case s.Name == "" || !all && !s.Is(site) && s.IsPresent():
		case s.IsPresent():
			s.mendLinks(ctx, siblings)
		case isStaged(site.State, s.Dir):
			// A worktree add was killed before it had begun its journal.
			door, name := files.Beside(s.GitDir)
			_ = door.RemoveAll(name)
		}
	}
}

func isStaged(in state.Dir, dir string) bool {
	return filepath.IsLocal(relpath.Between(files.RealPathToBe(in.Path(string(state.Staging))), dir))
}

func (s Sibling) mendLinks(ctx context.Context, siblings []Sibling) {
	inventory, _ := s.state().Inventory()
	lenders := sync.OnceValue(func() Lenders { return lendersAmong(siblings) })
	for place, item := range inventory.Trees() {
		system, dir := git.SystemAmong(s.systems), relpath.OnDisk(s.Dir, place)
		if !system.MendWorktree(ctx, dir, nil) {
			system.MendWorktree(ctx, dir, lenders().reposOf(item.Owner))
		}
	}
}
