package git

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

// TakeSubmodulesAsComponents says that the caller looks after every submodule itself. What is checked out in one
// is then no change of the repository around it, and only a staged gitlink is. Call it before other work begins.
func (s *System) TakeSubmodulesAsComponents() { s.submodulesAreComponents = true }

// ownChanges is Changes without what happened inside submodules.
func (r *Repository) ownChanges(ctx context.Context, mindsUntracked bool) ([]vcs.Change, error) {
	if changes, isSure := r.scanWith(ctx, mindsUntracked, func(gitindex.Entry) bool { return true }); isSure {
		return changes, nil
	}
	untracked := "--untracked-files=no"
	if mindsUntracked {
		untracked = "--untracked-files=normal"
	}
	changes, err := r.askStatus(ctx, untracked, "--ignore-submodules=dirty")
	if err != nil {
		return nil, err
	}
	return r.withoutSubmoduleMoves(ctx, changes)
}

// changesBeside is trackedChanges, which with leavesSubmodules are only its own.
func (r *Repository) changesBeside(ctx context.Context, leavesSubmodules bool) ([]vcs.Change, error) {
	if leavesSubmodules {
		return r.ownChanges(ctx, false)
	}
	return r.trackedChanges(ctx)
}

// withoutSubmoduleMoves forgets that a submodule is at another commit than its gitlink.
func (r *Repository) withoutSubmoduleMoves(ctx context.Context, changes []vcs.Change) ([]vcs.Change, error) {
	index, err := r.index(ctx)
	if err != nil {
		return nil, err
	}
	for i, change := range changes {
		if r.isGitlinkIn(index, change.Path) {
			changes[i].Unstaged = false
		}
	}
	return slices.DeleteFunc(changes, func(change vcs.Change) bool { return change == vcs.Change{Path: change.Path} }), nil
}

// isGitlinkIn is false once a file has taken the submodule's place.
func (r *Repository) isGitlinkIn(index *gitindex.Index, path string) bool {
	return slices.ContainsFunc(index.Find(path), isSubmoduleEntry) && !r.disk().hasFile(path)
}

// stageOwnChanges stages what git commit --all would, but for the submodules: it would pin a stale one too.
func (r *Repository) stageOwnChanges(ctx context.Context) error {
	changes, err := r.ownChanges(ctx, false)
	var paths []string
	for _, change := range changes {
		if change.Unstaged {
			paths = append(paths, change.Path)
		}
	}
	if len(paths) == 0 || err != nil {
		return err
	}
	return r.Add(ctx, paths)
}

// holdsComponents reports whether the tree has submodules that the caller looks after.
func (r *Repository) holdsComponents() bool {
	return r.system.submodulesAreComponents && files.Exists(r.file(gitmodulesFile))
}
