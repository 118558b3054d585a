package git

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Reconcile merges or rebases in a scratch worktree, and lets the caller settle one file.
func (r *Repository) Reconcile(ctx context.Context, c vcs.Reconciliation) (result vcs.Revision, rebased bool, err error) {
	if c.Rebase {
		result, err = r.replayEach(ctx, c)
	} else {
		result, err = r.mergeSettling(ctx, c)
	}
	return result, c.Rebase, err
}

func (r *Repository) mergeSettling(ctx context.Context, c vcs.Reconciliation) (result vcs.Revision, err error) {
	base, err := r.forkPoint(ctx, c.Tip, c.Other)
	if err != nil {
		return "", err
	}
	sides, err := r.clash(ctx, c.File, base, c.Tip, c.Other)
	if err != nil {
		return "", err
	}
	if sides == nil && (base != c.Tip || !c.NoFastForward) {
		return r.Merge(ctx, c.Tip, c.Other, c.Message)
	}
	err = r.withScratch(ctx, c.Tip, func(scratch *Repository) error {
		_, failure := scratch.run(ctx, "merge", "-q", "--no-ff", "--no-commit", "--no-autostash", string(c.Other))
		if err := scratch.settle(ctx, c, sides, failure, "git merge "+c.Other.Short()); err != nil {
			return err
		}
		if _, err := scratch.run(ctx, "commit", "-q", "-m", c.Message); err != nil {
			return err
		}
		result, err = scratch.ref(ctx, "HEAD")
		return err
	})
	return result, err
}

// replayEach picks the commits one by one, as git rebase has no stop at which a file could be settled
// before it drops a commit as empty.
func (r *Repository) replayEach(ctx context.Context, c vcs.Reconciliation) (vcs.Revision, error) {
	todo, err := r.unapplied(ctx, c.Tip, c.Base, c.Other)
	if err != nil || len(todo) == 0 {
		return c.Other, err
	}
	byHand := r.rebaseByHand(ctx, c.Base, c.Other)
	tip := c.Other
	err = r.withScratch(ctx, tip, func(scratch *Repository) (err error) {
		for _, id := range todo {
			if err := scratch.pick(ctx, c, id, tip, byHand); err != nil {
				return err
			}
			if tip, err = scratch.ref(ctx, "HEAD"); err != nil {
				return err
			}
		}
		return nil
	})
	return tip, err
}

// pick commits a copy of one commit in a scratch worktree that is at onto, unless that adds nothing.
func (r *Repository) pick(ctx context.Context, c vcs.Reconciliation, commit, onto vcs.Revision, byHand string) error {
	parent, err := r.Lookup(ctx, string(commit)+"^")
	if err != nil && !isUnknown(err) {
		return err
	}
	sides, err := r.clash(ctx, c.File, parent, commit, onto)
	if err != nil {
		return err
	}
	_, failure := r.run(ctx, "cherry-pick", "--no-commit", string(commit))
	if err := r.settle(ctx, c, sides, failure, byHand); err != nil {
		return err
	}
	changed, err := r.treeDiff(ctx, parent, commit)
	if err != nil {
		return err
	}
	addsNothing, err := r.holds(ctx, "diff-index", "--cached", "--quiet", "HEAD", "--")
	if err == nil && (!addsNothing || len(changed) == 0) {
		_, err = r.run(ctx, "commit", "-q", "--allow-empty", "--allow-empty-message", "--cleanup=verbatim", "-C", string(commit))
	}
	if err == nil && sides != nil {
		// The settled file is in the index alone.
		_, err = r.run(ctx, "reset", "-q", "--hard")
	}
	if err == nil && sides != nil && !addsNothing && c.Reword != nil {
		err = r.reword(ctx, c, sides.Other)
	}
	return err
}

// reword lets the caller mend the message of the commit that was just picked.
func (r *Repository) reword(ctx context.Context, c vcs.Reconciliation, before []byte) error {
	message, err := r.run(ctx, "log", "-1", "--no-show-signature", "--format=%B")
	if err != nil {
		return err
	}
	after, err := os.ReadFile(r.file(c.File))
	if err != nil {
		return err
	}
	if mended := c.Reword(message, before, after); mended != message {
		args := []string{"commit", "-q", "--amend", "--allow-empty", "--cleanup=verbatim", "--file=-"}
		_, err = r.exec(ctx, call{args: args, stdin: []byte(strings.TrimRight(mended, "\n") + "\n")})
	}
	return err
}

// clash returns the versions of a file that both sides have changed differently, or nil.
func (r *Repository) clash(ctx context.Context, file string, base, this, other vcs.Revision) (*vcs.Sides, error) {
	var data [3][]byte
	for i, rev := range []vcs.Revision{base, this, other} {
		if rev == "" {
			continue
		}
		var err error
		if data[i], err = r.ReadFile(ctx, rev, file); errors.Is(err, fs.ErrNotExist) && i > 0 {
			return nil, nil
		} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	if bytes.Equal(data[0], data[1]) || bytes.Equal(data[0], data[2]) || bytes.Equal(data[1], data[2]) {
		return nil, nil
	}
	return &vcs.Sides{Base: data[0], This: data[1], Other: data[2]}, nil
}

// settle stages what the caller makes of sides, if there are any, after a merge that ended with failure.
func (r *Repository) settle(ctx context.Context, c vcs.Reconciliation, sides *vcs.Sides, failure error, byHand string) error {
	if failure != nil {
		failure = r.conflictOr(ctx, byHand, failure)
		conflict, isConflict := errors.AsType[*vcs.ConflictError](failure)
		if !isConflict || sides == nil {
			return failure
		}
		if conflict.Paths = slices.DeleteFunc(conflict.Paths, func(path string) bool { return path == c.File }); len(conflict.Paths) > 0 {
			return conflict
		}
	}
	if sides == nil {
		return nil
	}
	data, err := c.Settle(*sides, c.Rebase)
	if err != nil {
		return err
	}
	id, err := r.text(ctx, call{args: []string{"hash-object", "-w", "--stdin"}, stdin: append([]byte{}, data...)})
	if err != nil {
		return err
	}
	return r.setEntries(ctx, map[string]version{c.File: {Mode: filemode.Regular, ID: vcs.Revision(id)}})
}
