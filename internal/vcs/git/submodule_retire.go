package git

import (
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// isDisposable reports whether a submodule's tree is just rev, with its history kept elsewhere.
func (r *Repository) isDisposable(ctx context.Context, rev vcs.Revision) (bool, error) {
	at, err := r.Position(ctx)
	if err != nil || at.Revision != rev || r.gitDir == r.file(".git") || r.isLinkedWorktree() || r.Underway(ctx) != "" {
		return false, err
	}
	if work, err := r.workInFiles(ctx, true); err != nil || !work.IsNone() {
		return false, err
	}
	// These would outlast the tree, but where nobody looks.
	if hasOwn, err := r.hasOwnCommits(ctx); hasOwn || err != nil {
		return false, err
	}
	if ignored, err := r.ownIgnored(ctx); err != nil || len(ignored) > 0 || files.SurveyOf(r.dir).Hindrance != nil {
		return false, err
	}
	nested, err := r.checkedOutSubmodules(ctx)
	for _, inner := range nested {
		head, err := inner.ref(ctx, "HEAD")
		if err != nil {
			return false, err
		}
		if ok, err := inner.isDisposable(ctx, head); !ok {
			return false, err
		}
	}
	return err == nil, err
}

// hasOwnCommits reports whether there is a stash, or a branch with unpublished commits.
func (r *Repository) hasOwnCommits(ctx context.Context) (bool, error) {
	if stashes, err := r.countStashes(ctx); stashes > 0 || err != nil {
		return true, err
	}
	branches, err := r.tipsBelow(ctx, branchRefs)
	if err != nil {
		return true, err
	}
	published, err := r.publishedTips(ctx)
	if err != nil {
		return true, err
	}
	unpublished, err := r.countOutside(ctx, branches, published)
	return unpublished > 0, err
}

// retireSubmodules takes away the trees of the submodules that m drops, where they hold no work.
// git would leave them behind, as untracked directories.
func (r *Repository) retireSubmodules(ctx context.Context, m vcs.Move) error {
	return r.eachSubmodule(ctx, m, func(path string, d difference, inner *Repository) error {
		if inner == nil || isSubmodule(d.To) {
			return nil
		}
		return r.retire(ctx, path, inner, d.From.ID)
	})
}

func (r *Repository) retire(ctx context.Context, path string, inner *Repository, rev vcs.Revision) error {
	if ok, err := inner.isDisposable(ctx, rev); !ok {
		return err
	}
	return r.emptyDir(path)
}

// emptyDir leaves an empty directory at path. It renames first, so that no tree is ever half there.
func (r *Repository) emptyDir(path string) error {
	const trash = "scmproj-trash"
	tree, own := r.door(), files.Door{Root: r.gitDir}
	if err := own.RemoveAll(trash); err != nil {
		return err
	}
	// It cannot be renamed to another device.
	_ = tree.Rename(path, own, trash)
	if err := errors.Join(own.RemoveAll(trash), tree.RemoveAll(path)); err != nil {
		return err
	}
	return tree.MkdirAll(path)
}

// CanRetire reports whether the tree of the submodule at path holds nothing but what r's store of it can give again.
func (r *Repository) CanRetire(ctx context.Context, path string) bool {
	inner := r.submodule(path)
	if inner == nil || r.StoredAs(path) == "" {
		return false
	}
	at, _ := inner.Position(ctx)
	isDisposable, _ := inner.isDisposable(ctx, at.Revision)
	return isDisposable
}

// Retire removes such a tree, and leaves its repository with r, as git rm does.
func (r *Repository) Retire(ctx context.Context, path, name string) error {
	if r.StoredAs(path) != name || !r.CanRetire(ctx, path) {
		return vcs.Outdated("it was worked in")
	}
	if err := r.emptyDir(path); err != nil {
		return err
	}
	// To git, a gitlink with no directory is a deletion.
	if staged, _ := r.stagedGitlinks(ctx, []string{path}); staged[path] == "" && r.door().RemoveDir(path) {
		r.door().PruneAbove(path)
	}
	return r.system.setWorktree(ctx, r.StorePath(name), "")
}

// Reinstate takes Retire back, however far that came. It returns vcs.ErrNewerWork if something else is at the path.
func (r *Repository) Reinstate(ctx context.Context, path, name string) error {
	const filling = "scmproj-filling"
	if r.StoredAs(path) != name {
		if !files.IsVacant(r.file(path)) {
			return vcs.ErrNewerWork
		}
		own := files.Door{Root: r.gitDir}
		if err := own.RemoveAll(filling); err != nil {
			return err
		}
		if isKept, err := r.FillFromStore(ctx, name, r.own(filling)); !isKept {
			return err
		}
		r.door().RemoveEmpty(path)
		if err := own.Move(filling, r.door(), path); err != nil {
			return err
		}
	}
	return r.system.connect(ctx, r.StorePath(name), r.file(path))
}
