package git

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// WriteBlob stores data as it is, and returns its id.
func (r *Repository) WriteBlob(ctx context.Context, data []byte) (vcs.Revision, error) {
	id, err := r.text(ctx, call{args: []string{"hash-object", "-w", "--stdin"}, stdin: data})
	return vcs.Revision(id), err
}

// BlobSizes returns the size of each of ids that is a blob.
func (r *Repository) BlobSizes(ctx context.Context, ids []vcs.Revision) (map[vcs.Revision]int, error) {
	if len(ids) == 0 {
		return nil, nil
	}
	out, err := r.text(ctx, call{args: []string{"cat-file", "--batch-check"}, stdin: joinLines(idTexts(ids))})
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
	if len(ids) == 0 {
		return nil, nil
	}
	blobs := map[vcs.Revision][]byte{}
	batch, err := r.exec(ctx, call{args: []string{"cat-file", "--batch"}, stdin: joinLines(idTexts(ids))})
	for rest := string(batch.Stdout); err == nil && rest != ""; {
		header, body, _ := strings.Cut(rest, "\n")
		id, _, size := parseObjectHeader(header)
		if size >= len(body) {
			return nil, fmt.Errorf("the blob %s is cut short", id.Short())
		}
		blobs[id], rest = []byte(body[:size]), body[size+1:]
	}
	return blobs, err
}

// parseObjectHeader reads the line that git cat-file prints for an object.
func parseObjectHeader(line string) (id vcs.Revision, kind string, size int) {
	name, rest, _ := strings.Cut(line, " ")
	kind, digits, _ := strings.Cut(rest, " ")
	size, _ = strconv.Atoi(digits)
	return vcs.Revision(name), kind, size
}

func idTexts(ids []vcs.Revision) []string {
	texts := make([]string, len(ids))
	for i, id := range ids {
		texts[i] = string(id)
	}
	return texts
}
