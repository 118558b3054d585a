package git

import (
	"context"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Uncommitted makes a commit on HEAD, on no branch, of the tracked files as they are on disk.
func (r *Repository) Uncommitted(ctx context.Context) (vcs.Revision, error) {
	stash, err := r.ForTrials().unhooked().run(ctx, "-c", "core.safecrlf=false", "stash", "create")
	if stash == "" || err != nil {
		return "", err
	}
	return r.commitForUs(ctx, vcs.Revision(stash), "Uncommitted changes", "HEAD")
}

// AsCheckedOut returns a file of rev with the line ends and filters of this tree.
func (r *Repository) AsCheckedOut(ctx context.Context, rev vcs.Revision, path string) (content []byte, isExecutable bool, err error) {
	stored, err := r.versionAt(ctx, rev, path)
	if err != nil {
		return nil, false, err
	}
	out, err := r.exec(ctx, call{Args: []string{"cat-file", "--filters", string(rev) + ":" + path}})
	return append([]byte{}, out.Stdout...), stored.Mode == filemode.Executable, err
}
