package git

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitdir"
)

// Work counts what exists only in this repository, on any branch and in its submodules. What
// --force saved counts as a stash.
func (r *Repository) Work(ctx context.Context) (vcs.Work, error) {
	changes, err := r.askStatus(ctx, "--untracked-files=normal", "--ignore-submodules=none")
	if err != nil {
		return vcs.Work{}, err
	}
	hidden, err := r.hiddenEdits(ctx, func(string) bool { return true })
	if err != nil {
		return vcs.Work{}, err
	}
	work := vcs.Work{Changes: len(changes) + len(hidden)}
	stores, err := r.historyStores(ctx)
	if err != nil {
		return work, err
	}
	for _, store := range stores {
		if err := store.addHistory(ctx, &work); err != nil {
			return work, err
		}
	}
	return work, nil
}

// historyStores lists this repository and those of its submodules, checked out or not.
func (r *Repository) historyStores(ctx context.Context) ([]*Repository, error) {
	stores := []*Repository{r}
	submodules, err := r.checkedOutSubmodules(ctx)
	if err != nil {
		return nil, err
	}
	for _, submodule := range submodules {
		inner, err := submodule.historyStores(ctx)
		if err != nil {
			return nil, err
		}
		stores = append(stores, inner...)
	}
	for _, dir := range gitdir.OfSubmodules(r.gitDir) {
		if !slices.ContainsFunc(stores, func(store *Repository) bool { return isSameFile(store.gitDir, dir) }) {
			store := r.system.bare(dir)
			store.traits.LostItsTree = true
			stores = append(stores, store)
		}
	}
	return stores, nil
}

func (r *Repository) addHistory(ctx context.Context, work *vcs.Work) error {
	tips, err := r.tipsBelow(ctx, branchRefs, tagRefs)
	if err != nil {
		return err
	}
	head, err := r.ref(ctx, "HEAD")
	if err != nil {
		return err
	}
	published, err := r.publishedTips(ctx)
	if err != nil {
		return err
	}
	unpublished, err := r.countOutside(ctx, append(tips, head), published)
	if err != nil {
		return err
	}
	stashes, err := r.countStashes(ctx)
	work.Unpublished += unpublished
	work.Stashes += stashes
	work.Worktrees += len(r.linkedWorktrees())
	return err
}

func (r *Repository) countStashes(ctx context.Context) (int, error) {
	saved, err := r.ListRefs(ctx, savedRefs)
	if err != nil {
		return 0, err
	}
	if top, err := r.ref(ctx, "refs/stash"); err != nil || top == "" {
		return len(saved), err
	}
	out, err := r.run(ctx, "rev-list", "--walk-reflogs", "refs/stash", "--")
	return len(saved) + max(1, len(splitLines(out))), err
}

// linkedWorktrees lists the directories of the other trees that keep their history here.
func (r *Repository) linkedWorktrees() []string {
	entries, _ := os.ReadDir(r.own("worktrees"))
	var dirs []string
	for _, entry := range entries {
		dotGit, err := gitdir.ReadPointer(r.own("worktrees/"+entry.Name()+"/gitdir"), "")
		if err == nil && entry.Name() != scratchName {
			dirs = append(dirs, filepath.Dir(dotGit))
		}
	}
	return dirs
}

func isSameFile(a, b string) bool {
	first, firstErr := os.Lstat(a)
	second, secondErr := os.Lstat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
