package git

import (
	"cmp"
	"context"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// Draft implements vcs.Replayer.
func (r *Repository) Draft(ctx context.Context, d vcs.Draft) (vcs.Revision, error) {
	return r.Unsigned().commitAs(ctx, d)
}

// commitAs makes the commit that d describes, on no branch.
func (r *Repository) commitAs(ctx context.Context, d vcs.Draft, otherParents ...vcs.Revision) (vcs.Revision, error) {
	var author []string
	if d.Author != "" {
		out, err := r.formatCommit(ctx, d.Author, "GIT_AUTHOR_NAME=%an%nGIT_AUTHOR_EMAIL=%ae%nGIT_AUTHOR_DATE=@%ad", "--date=raw")
		if err != nil {
			return "", err
		}
		if out, err = r.inCommitEncoding(ctx, out); err != nil {
			return "", err
		}
		author = splitLines(out)
	}
	message, err := r.inCommitEncoding(ctx, strings.TrimRight(d.Message, "\n"))
	if err != nil {
		return "", err
	}
	files, err := r.treeOrEmpty(ctx, d.To)
	if err != nil {
		return "", err
	}
	return r.commitTree(ctx, vcs.Revision(files), message, append([]vcs.Revision{d.From}, otherParents...), author)
}

// FilesWith returns the tree of rev with other content in one regular file, or for nil without that file.
func (r *Repository) FilesWith(ctx context.Context, rev vcs.Revision, file string, content []byte) (tree vcs.Revision, err error) {
	var replaced version
	if content != nil {
		if replaced, err = r.asRegularFile(ctx, content); err != nil {
			return "", err
		}
	}
	return r.treeWith(ctx, rev, map[string]version{file: replaced})
}

// FilesWithPins returns the tree of rev with other pins, in whichever way rev has them.
func (r *Repository) FilesWithPins(ctx context.Context, rev vcs.Revision, pins snapshot.Pins, style snapshot.Style) (vcs.Revision, error) {
	stored, err := r.pinsIn(ctx, vcs.Join{File: meta.SnapshotPath, Gitlinks: true}, rev)
	if err != nil || stored.links == nil {
		return r.FilesWith(ctx, rev, meta.SnapshotPath, snapshot.Format(pins, style))
	}
	versions := map[string]version{}
	for _, link := range stored.links {
		if pin := pins[link.Name]; pin != "" {
			versions[link.Path] = version{Mode: filemode.Submodule, ID: pin}
		}
	}
	return r.treeWith(ctx, rev, versions)
}

func (r *Repository) treeWith(ctx context.Context, rev vcs.Revision, versions map[string]version) (tree vcs.Revision, err error) {
	err = r.withIndexOf(ctx, rev, func(index indexFile) error {
		if err := index.set(ctx, versions); err != nil {
			return err
		}
		tree, err = index.writeTree(ctx)
		return err
	})
	return tree, err
}

// CopyCommit makes a commit with the author of another, on no branch.
func (r *Repository) CopyCommit(ctx context.Context, commit, files vcs.Revision, message string, parents []vcs.Revision) (vcs.Revision, error) {
	return r.commitAs(ctx, vcs.Draft{From: cmp.Or(parents...), To: files, Message: message, Author: commit}, parents[min(len(parents), 1):]...)
}

// ReplaceHead points the branch that is checked out at a copy of its tip. The index and the files stay.
func (r *Repository) ReplaceHead(ctx context.Context, tip, copied vcs.Revision) error {
	return r.moveRef(ctx, "HEAD", tip, copied, "commit (amend): git-scmproj updated the earlier pins")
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
