package git

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// readBatch reads what git cat-file --batch answers to ids.
func readBatch(batch *bufio.Reader, ids []vcs.Revision, use func(i int, size int64, content io.Reader) error) error {
	for i, id := range ids {
		heading, err := batch.ReadString('\n')
		if err != nil {
			return err
		}
		var size int64
		if _, err := fmt.Sscanf(heading, string(id)+" blob %d\n", &size); err != nil || size < 0 {
			return fmt.Errorf("the file %s is not in the repository", id.Short())
		}
		content := io.LimitReader(batch, size)
		if err := use(i, size, content); err != nil {
			return err
		}
		// A line end follows each blob.
		if _, err := io.Copy(io.Discard, io.MultiReader(content, io.LimitReader(batch, 1))); err != nil {
			return err
		}
	}
	return nil
}

// WriteBlob stores data as it is, and returns its id.
func (r *Repository) WriteBlob(ctx context.Context, data []byte) (vcs.Revision, error) {
	id, err := r.text(ctx, call{Args: []string{"hash-object", "-w", "--stdin"}, Stdin: data})
	return vcs.Revision(id), err
}

// BlobSizes returns the size of each of ids that is a blob.
func (r *Repository) BlobSizes(ctx context.Context, ids []vcs.Revision) (map[vcs.Revision]int, error) {
	if len(ids) == 0 {
		return nil, nil
	}
	out, err := r.text(ctx, call{Args: []string{"cat-file", "--batch-check"}, Stdin: joinLines(idTexts(ids))})
	sizes := map[vcs.Revision]int{}
	for _, line := range splitLines(out) {
		if id, kind, size := parseObjectHeader(line); kind == "blob" {
			sizes[id] = size
		}
	}
	return sizes, err
}

// ReadBlobs reads blobs into memory, so the caller checks their sizes first.
func (r *Repository) ReadBlobs(ctx context.Context, ids []vcs.Revision) (map[vcs.Revision][]byte, error) {
	blobs := map[vcs.Revision][]byte{}
	err := r.StreamBlobs(ctx, ids, func(i int, size int64, content io.Reader) error {
		blobs[ids[i]] = make([]byte, size)
		_, err := io.ReadFull(content, blobs[ids[i]])
		return err
	})
	return blobs, err
}

// parseObjectHeader reads the line that git cat-file prints for an object.
func parseObjectHeader(line string) (id vcs.Revision, kind string, size int) {
	name, rest, _ := strings.Cut(line, " ")
	kind, digits, _ := strings.Cut(rest, " ")
	size, _ = strconv.Atoi(digits)
	return vcs.Revision(name), kind, size
}

// blobsAtOnce bounds what is kept for one git process, by us and by git.
const blobsAtOnce = 20_000

// StreamBlobs passes each blob to use, in order. It need not read to the end.
func (r *Repository) StreamBlobs(ctx context.Context, ids []vcs.Revision, use func(i int, size int64, content io.Reader) error) error {
	done := 0
	for some := range slices.Chunk(ids, blobsAtOnce) {
		err := r.stream(ctx, call{Args: []string{"cat-file", "--batch", "--buffer"}, Stdin: joinLines(idTexts(some))}, func(batch *bufio.Reader) error {
			return readBatch(batch, some, func(i int, size int64, content io.Reader) error { return use(done+i, size, content) })
		})
		if done += len(some); err != nil {
			return err
		}
	}
	return nil
}

func (r *Repository) asRegularFile(ctx context.Context, data []byte) (version, error) {
	id, err := r.WriteBlob(ctx, append([]byte{}, data...))
	return version{Mode: filemode.Regular, ID: id}, err
}
