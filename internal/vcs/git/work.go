package git

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitdir"
)

// Work implements vcs.Tree. What --force saved counts as a stash.
func (r *Repository) Work(ctx context.Context) (vcs.Work, error) { return r.findWork(ctx, false) }

// Irreplaceable implements vcs.Reviewer.
func (r *Repository) Irreplaceable(ctx context.Context) (vcs.Work, error) {
	return r.findWork(ctx, true)
}

// findWork looks through the files, and then through each repository that would go with them.
func (r *Repository) findWork(ctx context.Context, isFinal bool) (vcs.Work, error) {
	work, err := r.workInFiles(ctx, isFinal)
	if err != nil {
		return work, err
	}
	stores, err := r.historyStores(ctx)
	if err != nil {
		return work, err
	}
	for _, store := range stores {
		found, err := store.workInGitDir(ctx)
		if err != nil {
			return work, err
		}
		dir := pathBetween(r.dir, store.dir)
		work.Add(found, dir)
		// What a remote says cannot free a tree that holds other work.
		if found, err = store.workInHistory(ctx, scrutiny{isFinal: isFinal, mayAsk: work.IsNone()}); err != nil {
			return work, err
		}
		work.Add(found, dir)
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
	for _, path := range slices.Sorted(maps.Keys(submodules)) {
		inner, err := submodules[path].historyStores(ctx)
		if err != nil {
			return nil, err
		}
		stores = append(stores, inner...)
	}
	for _, dir := range gitdir.OfSubmodules(r.gitDir) {
		if !slices.ContainsFunc(stores, func(store *Repository) bool { return isSameFile(store.gitDir, dir) }) {
			stores = append(stores, r.system.submoduleStore(dir))
		}
	}
	return stores, nil
}

// clue returns the git command that shows the user some work in this repository.
func (r *Repository) clue(args string) vcs.Clue {
	if r.traits.LostItsTree {
		args = "--git-dir=. --work-tree=. " + args
	}
	return vcs.Clue{Program: "git -C", Args: args}
}

// workInGitDir counts the work that no remote can have: stashes, saved files, linked worktrees and what is staged.
func (r *Repository) workInGitDir(ctx context.Context) (work vcs.Work, err error) {
	saved, err := r.ListRefs(ctx, savedRefs)
	if err != nil {
		return work, err
	}
	stashes, err := r.countStashes(ctx)
	if err != nil {
		return work, err
	}
	worktrees, err := r.workInWorktrees()
	if err != nil {
		return work, err
	}
	work.Add(vcs.Work{Stashes: stashes, Clue: r.clue("log --walk-reflogs " + stashRef + " --")}, "")
	work.Add(vcs.Work{Stashes: len(saved), Clue: r.clue("for-each-ref " + savedRefs)}, "")
	work.Add(worktrees, "")
	if r.traits.IsSubmodule && r.Underway(ctx) != "" {
		work.Add(vcs.Work{Hidden: 1, Clue: r.clue("status")}, "")
	}
	if r.traits.LostItsTree {
		staged, err := r.workInIndex(ctx)
		if err != nil {
			return work, err
		}
		work.Add(staged, "")
	}
	return work, r.checkModules()
}

// workInIndex counts what is staged, for a git directory whose tree is missing.
func (r *Repository) workInIndex(ctx context.Context) (vcs.Work, error) {
	// git empties the index of a submodule whose tree it removes.
	if index, err := r.index(ctx); err != nil || len(index.Entries) == 0 {
		return vcs.Work{}, err
	}
	staged, err := r.run(ctx, "diff", "--cached", "--name-only", "--no-renames", "--ignore-submodules=none", "-z")
	return vcs.Work{Hidden: len(splitNUL(staged)), Clue: r.clue("diff --cached")}, err
}

// workInWorktrees counts the linked worktrees that would be cut off without this git directory.
func (r *Repository) workInWorktrees() (vcs.Work, error) {
	worktrees, err := os.ReadDir(r.own(worktreesDir))
	if err != nil && !files.IsAbsent(err) {
		return vcs.Work{}, err
	}
	worktrees = slices.DeleteFunc(worktrees, func(entry fs.DirEntry) bool { return entry.Name() == scratchName || !entry.IsDir() })
	return vcs.Work{Worktrees: len(worktrees), Clue: r.clue("worktree list")}, nil
}

// checkModules fails if the place of the submodules' repositories holds anything that is not known as one.
func (r *Repository) checkModules() error {
	known := gitdir.OfSubmodules(r.gitDir)
	return filepath.WalkDir(r.own(modulesDir), func(name string, entry fs.DirEntry, err error) error {
		switch {
		case files.IsAbsent(err):
			return nil
		case err != nil:
			return err
		case slices.Contains(known, name):
			return fs.SkipDir
		case entry.Name() == "objects" || entry.Type()&fs.ModeSymlink != 0:
			return errors.New(name + " is part of no repository that git can open")
		}
		return nil
	})
}

func (r *Repository) countStashes(ctx context.Context) (int, error) {
	if top, err := r.ref(ctx, stashRef); err != nil || top == "" {
		return 0, err
	}
	out, err := r.run(ctx, "rev-list", "--walk-reflogs", stashRef, "--")
	return max(1, len(splitLines(out))), err
}
