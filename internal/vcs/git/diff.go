package git

import (
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Diff returns a patch that git apply takes, whatever the user has set for git diff.
func (r *Repository) Diff(ctx context.Context, d vcs.Difference) ([]byte, error) {
	if isEmpty, err := r.showsNothing(ctx, d); isEmpty || err != nil {
		return nil, err
	}
	args := []string{
		"--no-optional-locks", "-c", "core.quotePath=false", "diff", "--no-color", "--no-ext-diff", "--no-textconv", "--no-renames",
		"--no-relative", "--unified=3", "--submodule=short", "--ignore-submodules=dirty",
		"--src-prefix=a/" + d.Prefix, "--dst-prefix=b/" + d.Prefix,
	}
	if d.WithoutSubmodules {
		args = append(args, "--ignore-submodules=all")
	}
	if d.Binary {
		args = append(args, "--binary")
	}
	sides := []vcs.Revision{d.From, d.To}
	if d.ToDisk {
		sides = sides[:1]
	}
	for _, side := range sides {
		tree, err := r.treeOrEmpty(ctx, side)
		if err != nil {
			return nil, err
		}
		args = append(args, tree)
	}
	// A partial clone downloads the files.
	out, err := r.execDownloading(ctx, call{Args: append(args, "--"), Env: []string{"GIT_DIFF_OPTS="}})
	return out.Stdout, err
}

// showsNothing tells, with no process, that a difference is empty. It may say no where it cannot tell.
func (r *Repository) showsNothing(ctx context.Context, d vcs.Difference) (bool, error) {
	if !d.ToDisk {
		return d.From == d.To, nil
	}
	at, err := r.Position(ctx)
	if err != nil || at.Revision != d.From {
		return false, err
	}
	changes, err := r.changesBeside(ctx, d.WithoutSubmodules)
	return len(changes) == 0, err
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
