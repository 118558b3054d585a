package git

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// mostRecordBytes is how much ReadRecords holds in memory, however many records a remote has.
const mostRecordBytes = 32 << 20

// A Blob is the content of a record, or why it was not read.
type Blob struct {
	Data []byte
	Err  error
}

// WriteRecord stores data as a blob. A blob has no history, so a record can carry no code along.
func (r *Repository) WriteRecord(ctx context.Context, data []byte) (vcs.Revision, error) {
	id, err := r.text(ctx, call{args: []string{"hash-object", "-w", "--stdin"}, stdin: data})
	return vcs.Revision(id), err
}

// ReadRecords returns the blobs with these ids. It reads none that has more than limit bytes.
func (r *Repository) ReadRecords(ctx context.Context, ids []vcs.Revision, limit int) (map[vcs.Revision]Blob, error) {
	blobs := map[vcs.Revision]Blob{}
	if len(ids) == 0 {
		return blobs, nil
	}
	out, err := r.text(ctx, call{args: []string{"cat-file", "--batch-check"}, stdin: joinLines(idTexts(ids))})
	if err != nil {
		return nil, err
	}
	var readable []string
	total := 0
	for _, line := range splitLines(out) {
		switch id, kind, size := parseObjectHeader(line); {
		case kind != "blob":
			blobs[id] = Blob{Err: errors.New("it is not a file")}
		case size > limit:
			blobs[id] = Blob{Err: fmt.Errorf("it has %d bytes, and the limit is %d", size, limit)}
		case total+size > mostRecordBytes:
			blobs[id] = Blob{Err: fmt.Errorf("the records have more than %d MiB in all", mostRecordBytes>>20)}
		default:
			readable, total = append(readable, string(id)), total+size
		}
	}
	batch, err := r.exec(ctx, call{args: []string{"cat-file", "--batch"}, stdin: joinLines(readable)})
	for rest := string(batch.Stdout); err == nil && rest != ""; {
		header, body, _ := strings.Cut(rest, "\n")
		id, _, size := parseObjectHeader(header)
		if size >= len(body) {
			return nil, fmt.Errorf("the record %s is cut short", id.Short())
		}
		blobs[id], rest = Blob{Data: []byte(body[:size])}, body[size+1:]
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
