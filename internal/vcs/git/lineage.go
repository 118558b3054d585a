package git

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

func toIDs(texts []string) (ids []vcs.Revision) {
	for _, text := range texts {
		ids = append(ids, vcs.Revision(text))
	}
	return ids
}

// Unapplied lists the commits of tip whose exact change other lacks. Merges are left out.
func (r *Repository) Unapplied(ctx context.Context, tip, other vcs.Revision) ([]vcs.Revision, error) {
	return r.unapplied(ctx, tip, "", other)
}

// OwnBranch returns the tip of a local branch, or "". No process.
func (r *Repository) OwnBranch(ctx context.Context, name string) (vcs.Revision, error) {
	return r.ref(ctx, branchRefs+name)
}

// ChangedPaths lists, in order, the paths that differ between two commits.
func (r *Repository) ChangedPaths(ctx context.Context, from, to vcs.Revision) ([]string, error) {
	diff, err := r.treeDiff(ctx, from, to)
	return slices.Sorted(maps.Keys(diff)), err
}

// AddedLines returns the lines of text that to has and from lacks.
func (r *Repository) AddedLines(ctx context.Context, from, to vcs.Revision) ([]string, error) {
	out, err := r.run(ctx, "diff-tree", "-p", "-U0", "--no-renames", "--no-ext-diff", "--no-textconv", "--text",
		"--output-indicator-new=>", string(from), string(to), "--")
	var added []string
	for _, line := range splitLines(out) {
		if text, ok := strings.CutPrefix(line, ">"); ok {
			added = append(added, text)
		}
	}
	return added, err
}

// CommitFiles makes a commit that has the files of another, and these parents. It moves no branch.
func (r *Repository) CommitFiles(ctx context.Context, files vcs.Revision, message string, parents ...vcs.Revision) (vcs.Revision, error) {
	return r.commitTree(ctx, files, message, parents, nil)
}

// Squash returns one commit, on no branch, that makes all the changes of Log(tip, onto, base). It has
// the author and the date of like.
func (r *Repository) Squash(ctx context.Context, tip, base, onto, like vcs.Revision, message string) (vcs.Revision, error) {
	fork, err := r.ForkPoint(ctx, tip, onto, base)
	if err != nil {
		return "", err
	}
	return r.commitAs(ctx, vcs.Draft{From: fork, To: tip, Message: message, Author: like})
}

// commitTree passes over an empty parent.
func (r *Repository) commitTree(ctx context.Context, files vcs.Revision, message string, parents []vcs.Revision, env []string) (vcs.Revision, error) {
	args := []string{"commit-tree"}
	if r.signsCommits(ctx) {
		// This command does not go by the setting.
		args = append(args, "--gpg-sign")
	}
	for _, parent := range parents {
		if parent != "" {
			args = append(args, "-p", string(parent))
		}
	}
	out, err := r.committing(ctx, call{Args: append(args, string(files)+"^{tree}"), Env: env, Stdin: []byte(message + "\n")})
	return vcs.Revision(strings.TrimSpace(string(out.Stdout))), err
}

// commitForUs makes a commit, on no branch, that only holds files for us. It needs neither the user's name nor their key.
func (r *Repository) commitForUs(ctx context.Context, tree vcs.Revision, message string, parents ...vcs.Revision) (vcs.Revision, error) {
	return r.ForTrials().commitTree(ctx, tree, message, parents, nil)
}

// Message returns a commit's whole message.
func (r *Repository) Message(ctx context.Context, rev vcs.Revision) (string, error) {
	message, err := r.formatCommit(ctx, rev, "%B")
	return strings.TrimSpace(message), err
}

// formatCommit returns what a format of git log makes of one commit: in UTF-8, unless the options say otherwise.
func (r *Repository) formatCommit(ctx context.Context, rev vcs.Revision, format string, options ...string) (string, error) {
	out, err := r.run(ctx, slices.Concat([]string{"rev-list", "-1", "--encoding=UTF-8", "--format=" + format}, options, []string{string(rev), "--"})...)
	// The first line is "commit ID".
	_, text, _ := strings.Cut(out, "\n")
	return text, err
}
