package git

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Rebase replays Log(tip, onto, base) on onto and returns the new tip. As in git rebase, merges and
// the commits that onto has in another form are left out.
func (r *Repository) Rebase(ctx context.Context, tip, base, onto vcs.Revision) (vcs.Revision, error) {
	if isOnTop, err := r.isOnTop(ctx, tip, base, onto); err != nil || isOnTop {
		return tip, err
	}
	commits, err := r.unapplied(ctx, tip, base, onto)
	if err != nil {
		return "", err
	}
	return r.Pick(ctx, onto, commits, r.rebaseByHand(ctx, base, onto))
}

// rebaseByHand returns the shortest command that replays the commits since base on onto.
func (r *Repository) rebaseByHand(ctx context.Context, base, onto vcs.Revision) string {
	if isPlain, _ := r.Contains(ctx, onto, base); base != "" && !isPlain {
		return "git rebase --onto " + onto.Short() + " " + base.Short()
	}
	return "git rebase " + onto.Short()
}

// Pick replays commits, oldest first, on onto and returns the new tip. It drops those that become
// empty. byHand is for the *vcs.ConflictError.
func (r *Repository) Pick(ctx context.Context, onto vcs.Revision, commits []vcs.Revision, byHand string) (vcs.Revision, error) {
	if len(commits) == 0 {
		return onto, nil
	}
	todo := make([]string, len(commits))
	for i, id := range commits {
		todo[i] = "pick " + string(id)
	}
	return r.combine(ctx, onto, byHand, func(scratch *Repository) error {
		// No range says "in neither of two", so git is handed the list.
		file := scratch.own("scmproj-todo")
		if err := os.WriteFile(file, joinLines(todo), 0o666); err != nil {
			return err
		}
		_, err := scratch.exec(ctx, call{
			args: []string{"-c", "commit.cleanup=verbatim", "rebase", "-q", "--interactive", "--empty=drop", "--no-autosquash", "--no-autostash", "--no-fork-point", "HEAD"},
			env:  []string{`GIT_SEQUENCE_EDITOR=cp "$SCMPROJ_TODO"`, "SCMPROJ_TODO=" + filepath.ToSlash(file)},
		})
		return err
	})
}

// isOnTop reports whether tip is onto with the commits to replay, and no others, on top of it.
func (r *Repository) isOnTop(ctx context.Context, tip, base, onto vcs.Revision) (bool, error) {
	if contains, err := r.Contains(ctx, tip, onto); !contains {
		return false, err
	}
	all, err := r.Log(ctx, tip, onto)
	if err != nil {
		return false, err
	}
	replayed, err := r.Log(ctx, tip, onto, base)
	return len(all) == len(replayed), err
}

// Merge makes a merge of other into tip. If one contains the other, that one is the result.
func (r *Repository) Merge(ctx context.Context, tip, other vcs.Revision, message string) (vcs.Revision, error) {
	for _, pair := range [][2]vcs.Revision{{tip, other}, {other, tip}} {
		if contains, err := r.Contains(ctx, pair[0], pair[1]); err != nil || contains {
			return pair[0], err
		}
	}
	return r.combine(ctx, tip, "git merge "+other.Short(), func(scratch *Repository) error {
		_, err := scratch.run(ctx, "merge", "-q", "--no-ff", "--no-edit", "--no-autostash", "-m", message, "--end-of-options", string(other))
		return err
	})
}

// combine runs work in a scratch worktree at start, and returns where that ends or what conflicts.
func (r *Repository) combine(ctx context.Context, start vcs.Revision, byHand string, work func(scratch *Repository) error) (result vcs.Revision, err error) {
	err = r.withScratch(ctx, start, func(scratch *Repository) (err error) {
		if err := work(scratch); err != nil {
			return scratch.conflictOr(ctx, byHand, err)
		}
		result, err = scratch.ref(ctx, "HEAD")
		return err
	})
	return result, err
}

// conflictOr returns a *vcs.ConflictError if the index has conflicts, and else failure.
func (r *Repository) conflictOr(ctx context.Context, byHand string, failure error) error {
	var paths []string
	if index, err := r.index(ctx); err == nil {
		for _, entry := range index.Entries {
			if entry.Stage != 0 {
				paths = append(paths, entry.Path)
			}
		}
	}
	if len(paths) == 0 {
		return failure
	}
	return &vcs.ConflictError{Paths: slices.Compact(paths), ByHand: byHand}
}
