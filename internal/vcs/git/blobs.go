package git

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// eachBlob streams blobs of any size, in order, through one git process.
func (r *Repository) eachBlob(ctx context.Context, ids []vcs.Revision, use func(i int, content io.Reader) error) error {
	if len(ids) == 0 {
		return nil
	}
	lines := make([]string, len(ids))
	for i, id := range ids {
		lines[i] = string(id)
	}
	from, to := io.Pipe()
	ended := make(chan error, 1)
	go func() {
		_, err := r.exec(ctx, call{args: []string{"cat-file", "--batch"}, stdin: joinLines(lines), stdout: to})
		_ = to.CloseWithError(err)
		ended <- err
	}()
	err := readBatch(bufio.NewReader(from), ids, use)
	_, _ = io.Copy(io.Discard, from)
	return cmp.Or(<-ended, err)
}

func readBatch(batch *bufio.Reader, ids []vcs.Revision, use func(i int, content io.Reader) error) error {
	for i, id := range ids {
		heading, err := batch.ReadString('\n')
		if err != nil {
			return err
		}
		var size int64
		if _, err := fmt.Sscanf(heading, string(id)+" blob %d\n", &size); err != nil {
			return fmt.Errorf("the file %s is not in the repository", id.Short())
		}
		content := io.LimitReader(batch, size)
		if err := use(i, content); err != nil {
			return err
		}
		// A line end follows each blob.
		if _, err := io.Copy(io.Discard, io.MultiReader(content, io.LimitReader(batch, 1))); err != nil {
			return err
		}
	}
	return nil
}
