package git

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// rebase replays the user's commits on j.Other. It leaves out merges, the commits whose exact change
// j.Other has, and those that become empty.
func (r *Repository) rebase(ctx context.Context, j vcs.Join) (vcs.Revision, error) {
	todo := j.Only
	if len(todo) == 0 {
		var err error
		if todo, err = r.unapplied(ctx, j.Tip, j.Base, j.Other); err != nil || len(todo) == 0 {
			return j.Other, err
		}
	}
	if err := r.checkDeepEnough(ctx, j, todo); err != nil {
		return "", err
	}
	return r.joinInScratch(ctx, j, j.Other, func(scratch *Repository) error { return scratch.replay(ctx, j, todo) })
}

// replay commits copies on HEAD. git rebase has no stop at which j.File could be merged before it
// drops a commit as empty, so each commit that changes that file is picked by itself.
func (r *Repository) replay(ctx context.Context, j vcs.Join, commits []vcs.Revision) error {
	var waiting []vcs.Revision
	for _, commit := range commits {
		changesFile, err := r.changesPins(ctx, j, commit)
		if err != nil {
			return err
		}
		if !changesFile && !j.Picks {
			waiting = append(waiting, commit)
			continue
		}
		if err := r.pickAll(ctx, j, waiting); err != nil {
			return err
		}
		if err := r.pickOne(ctx, j, commit, j.Picks); err != nil {
			return err
		}
		waiting = nil
	}
	return r.pickAll(ctx, j, waiting)
}

// pickAll hands git rebase the list, as no range says "in neither of two". git then compares no patches.
func (r *Repository) pickAll(ctx context.Context, j vcs.Join, commits []vcs.Revision) error {
	if len(commits) == 0 {
		return nil
	}
	var todo []string
	for _, id := range commits {
		todo = append(todo, "pick "+string(id))
	}
	file, rewritten := r.own("scmproj-todo"), r.own("scmproj-rewritten")
	if r.rewritesNotes(ctx) {
		// git deletes the list when it is done.
		todo = append(todo, `exec cp "$SCMPROJ_GIT_DIR"/rebase-merge/rewritten-list "$SCMPROJ_GIT_DIR"/scmproj-rewritten || true`)
		defer r.noteRewrites(rewritten)
	}
	if err := os.WriteFile(file, joinLines(todo), 0o666); err != nil {
		return err
	}
	_, err := r.committing(ctx, call{
		Args: []string{"-c", "commit.cleanup=verbatim", "rebase", "-q", "--interactive", "--empty=drop", "--no-autosquash", "--no-autostash", "--no-fork-point", "HEAD"},
		Env:  []string{`GIT_SEQUENCE_EDITOR=cp "$SCMPROJ_TODO"`, "SCMPROJ_TODO=" + filepath.ToSlash(file), "SCMPROJ_GIT_DIR=" + filepath.ToSlash(r.gitDir)},
	})
	if err == nil {
		return nil
	}
	if err = r.conflictOr(ctx, j, err); isConflict(err) && j.Settled != nil {
		return r.pickPastConflict(ctx, j, commits)
	}
	return err
}

// pickPastConflict takes over from a git rebase of these commits that has stopped.
func (r *Repository) pickPastConflict(ctx context.Context, j vcs.Join, commits []vcs.Revision) error {
	stoppedAt, err := r.Lookup(ctx, "REBASE_HEAD")
	if err != nil {
		return err
	}
	if r.rewritesNotes(ctx) {
		r.noteRewrites(r.own("rebase-merge/rewritten-list"))
	}
	for _, args := range [][]string{{"rebase", "--quit"}, {"reset", "-q", "--hard"}} {
		if _, err := r.run(ctx, args...); err != nil {
			return err
		}
	}
	if err := r.pickOne(ctx, j, stoppedAt, true); err != nil {
		return err
	}
	return r.pickAll(ctx, j, commits[slices.Index(commits, stoppedAt)+1:])
}

// pickOne commits a copy of a commit, unless that adds nothing. Without byItself, git rebase gets one that needs no MergeFile.
func (r *Repository) pickOne(ctx context.Context, j vcs.Join, commit vcs.Revision, byItself bool) (err error) {
	step := joinStep{commit: commit}
	if step.base, err = r.parentOf(ctx, commit); err != nil {
		return err
	}
	onto, err := r.ref(ctx, "HEAD")
	if err != nil {
		return err
	}
	if step.sides, err = r.sidesOf(ctx, j, step.base, commit, onto); err != nil {
		return err
	}
	if step.sides == nil && !byItself {
		return r.pickAll(ctx, j, []vcs.Revision{commit})
	}
	_, step.failure = r.run(ctx, "cherry-pick", "--no-commit", string(commit))
	own, err := r.settleStep(ctx, j, step)
	if err != nil {
		return err
	}
	addsNothing, err := r.indexIs(ctx, "HEAD")
	if err == nil && !addsNothing {
		_, err = r.committing(ctx, call{Args: []string{"commit", "-q", "--allow-empty-message", "--cleanup=verbatim", "-C", string(commit)}})
	}
	if err == nil {
		// The merged file is in the index alone.
		_, err = r.run(ctx, "reset", "-q", "--hard")
	}
	if err == nil && !addsNothing {
		err = r.reword(ctx, j, step, own)
	}
	if err != nil || addsNothing || !r.rewritesNotes(ctx) {
		return err
	}
	copied, err := r.ref(ctx, "HEAD")
	r.system.rewrites.add(commit, copied)
	return err
}

// reword gives the commit that was just picked the user's own message, or lets the caller mend the one that it has.
func (r *Repository) reword(ctx context.Context, j vcs.Join, step joinStep, message string) (err error) {
	if message == "" && step.sides != nil && j.Reword != nil {
		message, err = r.mendedMessage(ctx, j, step.sides.Other)
	}
	if message == "" || err != nil {
		return err
	}
	if message, err = r.inCommitEncoding(ctx, strings.TrimRight(message, "\n")+"\n"); err != nil {
		return err
	}
	_, err = r.committing(ctx, call{Args: []string{"commit", "-q", "--amend", "--allow-empty", "--cleanup=verbatim", "--file=-"}, Stdin: []byte(message)})
	return err
}

// mendedMessage returns "" if j.Reword leaves the message of HEAD as it is.
func (r *Repository) mendedMessage(ctx context.Context, j vcs.Join, before []byte) (string, error) {
	message, err := r.formatCommit(ctx, "HEAD", "%B")
	if err != nil {
		return "", err
	}
	head, err := r.ref(ctx, "HEAD")
	if err != nil {
		return "", err
	}
	after, err := r.pinsIn(ctx, j, head)
	if mended := j.Reword(message, before, after.text); err == nil && mended != message {
		return mended, nil
	}
	return "", err
}
