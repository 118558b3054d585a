package git

import (
	"bytes"
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// merge makes a merge of j.Other into j.Tip. If one contains the other, that one is the result.
func (r *Repository) merge(ctx context.Context, j vcs.Join) (vcs.Revision, error) {
	if contains, err := r.Contains(ctx, j.Tip, j.Other); contains || err != nil {
		return j.Tip, err
	}
	if isBehind, err := r.Contains(ctx, j.Other, j.Tip); isBehind && !j.NoFastForward || err != nil {
		return j.Other, err
	}
	base, err := r.ForkPoint(ctx, j.Tip, j.Other)
	if err != nil {
		return "", err
	}
	if base == "" && r.IsShallow() {
		return "", r.tooShallow("merge " + j.Other.Short())
	}
	if base == "" {
		return "", &vcs.ConflictError{Unrelated: true, ByHand: r.byHand(ctx, j)}
	}
	sides, err := r.sidesOf(ctx, j, base, j.Tip, j.Other)
	if err != nil {
		return "", err
	}
	options, err := r.optionsOfMergeInto(ctx, j.Tip)
	if err != nil {
		return "", err
	}
	return r.joinInScratch(ctx, j, j.Tip, func(scratch *Repository) error {
		own, err := scratch.settleStep(ctx, j, joinStep{base: base, sides: sides, failure: scratch.startMerge(ctx, options, j.Other)})
		if err != nil {
			return err
		}
		j.Message = cmp.Or(own, j.Message)
		return scratch.commitMerge(ctx, j, options)
	})
}

// optionsOfMergeInto returns the mergeOptions of the branch that is checked out, if that is at tip.
func (r *Repository) optionsOfMergeInto(ctx context.Context, tip vcs.Revision) (string, error) {
	at, err := r.Position(ctx)
	if err != nil || at.Revision != tip {
		return "", err
	}
	config, err := r.config(ctx)
	return mergeOptions(config, at.Branch), err
}

// startMerge takes options as the setting mergeOptions has them. To git merge, a detached HEAD is a branch of that name.
func (r *Repository) startMerge(ctx context.Context, options string, others ...vcs.Revision) error {
	args := []string{"-c", "branch.HEAD.mergeOptions=" + options, "merge", "-q", "--no-ff", "--no-squash", "--no-commit", "--no-autostash", "--end-of-options"}
	_, err := r.run(ctx, append(args, idTexts(others)...)...)
	return err
}

// commitMerge does what git merge leaves to its commit: the list of merge.log, a sign-off and a signature.
func (r *Repository) commitMerge(ctx context.Context, j vcs.Join, options string) error {
	config, err := r.config(ctx)
	if err != nil {
		return err
	}
	list, commit, run := []string{"fmt-merge-msg", "-m", j.Message}, call{Args: []string{"commit", "-q", "--file=-"}, Stdin: []byte(j.Message)}, r.committing
	for option := range strings.FieldsSeq(options) {
		switch name, _, _ := strings.Cut(option, "="); {
		case name == "--log", name == "--no-log":
			list = append(list, option)
		case name == "--signoff", name == "--no-signoff", name == "--no-gpg-sign":
			commit.Args = append(commit.Args, option)
		case !j.Unsigned && (name == "--gpg-sign" || strings.HasPrefix(name, "-S")):
			commit.Args, run = append(commit.Args, option), r.withUser
		}
	}
	if len(list) > 3 || config.Get("merge.log")+config.Get("merge.summary") != "" {
		out, err := r.exec(ctx, call{Args: list, Stdin: []byte(string(j.Other) + "\t\tcommit '" + j.Other.Short() + "'\n")})
		if err != nil {
			return err
		}
		// git lists the authors in comments, which are for an editor.
		stripped, err := r.exec(ctx, call{Args: []string{"stripspace", "--strip-comments"}, Stdin: bytes.TrimPrefix(out.Stdout, commit.Stdin)})
		if err != nil {
			return err
		}
		commit.Stdin = slices.Concat(commit.Stdin, []byte("\n\n"), stripped.Stdout)
	}
	_, err = run(ctx, commit)
	return err
}

// RebaseLoses implements vcs.Joins. It merges the parents again, and compares the files. A merge that
// git cannot make alone, as after a conflict, has changes of its own.
func (r *Repository) RebaseLoses(ctx context.Context, merge vcs.Revision) (bool, error) {
	out, err := r.run(ctx, "rev-parse", string(merge)+"^@")
	parents := splitIDs(out)
	if err != nil || len(parents) < 2 {
		return false, err
	}
	var isSame bool
	var mergeErr error
	err = r.withScratch(ctx, parents[0], func(scratch *Repository) (err error) {
		if mergeErr = scratch.startMerge(ctx, "--no-verify-signatures", parents[1:]...); mergeErr != nil {
			return scratch.conflictOr(ctx, vcs.Join{}, mergeErr)
		}
		isSame, err = scratch.indexIs(ctx, string(merge))
		return err
	})
	if mergeErr != nil {
		return true, context.Cause(ctx)
	}
	return !isSame, err
}

// AddsToMerge implements vcs.Replayer.
func (r *Repository) AddsToMerge(ctx context.Context, merge vcs.Revision, file string) (adds bool, err error) {
	parents, err := r.Parents(ctx, merge)
	if err != nil || len(parents) < 2 {
		return false, err
	}
	err = r.withScratch(ctx, parents[0], func(scratch *Repository) error {
		failure := scratch.startMerge(ctx, "--no-verify-signatures", parents[1:]...)
		conflicts := scratch.conflicts(ctx)
		if adds = failure != nil && len(conflicts) == 0; adds {
			return context.Cause(ctx)
		}
		apart, err := scratch.run(ctx, "diff-index", "--cached", "--name-only", "--no-renames", "-z", "--ignore-submodules=none", string(merge), "--")
		adds = slices.ContainsFunc(splitNUL(apart), func(path string) bool { return path != file && conflicts[path] == "" })
		return err
	})
	return adds, err
}

// indexIs reports whether the index holds exactly the files of a commit.
func (r *Repository) indexIs(ctx context.Context, commit string) (bool, error) {
	return r.answersYes(ctx, "diff-index", "--cached", "--quiet", "--ignore-submodules=none", commit, "--")
}
