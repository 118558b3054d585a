package git

import (
	"context"
	"io"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// WritePack writes a pack of the objects that tips reach, and exclude does not.
func (r *Repository) WritePack(ctx context.Context, to io.Writer, tips, exclude []vcs.Revision) error {
	revs := append(negated(exclude), idTexts(tips)...)
	_, err := r.exec(ctx, call{Args: []string{"pack-objects", "-q", "--revs", "--stdout", "--delta-base-offset"}, Stdin: joinLines(revs), Stdout: to})
	return err
}

// FetchBundle checks and takes in the objects of these refs from the bundle at an absolute path. It sets no ref.
func (r *Repository) FetchBundle(ctx context.Context, path string, refs []string) error {
	args := []string{
		"-c", "fetch.fsckObjects=true", "fetch", "-q", "--no-tags", "--no-write-fetch-head", "--no-recurse-submodules",
		"--no-auto-gc", "--", path,
	}
	_, err := r.run(ctx, append(args, refs...)...)
	return err
}
