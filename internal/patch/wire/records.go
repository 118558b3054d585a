package wire

import (
	"context"
	"errors"
	"fmt"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// maxRecordBytes is how much ReadRecords holds in memory, however many records a remote has.
const maxRecordBytes = 32 << 20

// A RawRecord is the content of a record, or why it was not read.
type RawRecord struct {
	Data []byte
	Err  error
}

// WriteRecord stores data as a blob. A blob has no history, so a record can carry no code along.
func WriteRecord(ctx context.Context, repo *git.Repository, data []byte) (vcs.Revision, error) {
	return repo.WriteBlob(ctx, data)
}

// ReadRecords returns the records with these ids. It reads none that has more than limit bytes.
func ReadRecords(ctx context.Context, repo *git.Repository, ids []vcs.Revision, limit int) (map[vcs.Revision]RawRecord, error) {
	sizes, err := repo.BlobSizes(ctx, ids)
	if err != nil {
		return nil, err
	}
	records := map[vcs.Revision]RawRecord{}
	var readable []vcs.Revision
	total := 0
	for _, id := range ids {
		switch size, isBlob := sizes[id]; {
		case !isBlob:
			records[id] = RawRecord{Err: errors.New("it is not a file")}
		case size > limit:
			records[id] = RawRecord{Err: fmt.Errorf("it has %d bytes, and the limit is %d", size, limit)}
		case total+size > maxRecordBytes:
			records[id] = RawRecord{Err: fmt.Errorf("the records have more than %d MiB in all", maxRecordBytes>>20)}
		default:
			readable, total = append(readable, id), total+size
		}
	}
	blobs, err := repo.ReadBlobs(ctx, readable)
	for id, data := range blobs {
		records[id] = RawRecord{Data: data}
	}
	return records, err
}
