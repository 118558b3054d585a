package git

import (
	"bufio"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// This file reads a commit's files as they are stored, whatever the settings, and in bounded memory.

// A StoredFile is a file, link or submodule of a commit. Its path is unchecked.
type StoredFile struct {
	Path         string
	ID           vcs.Revision
	Kind         vcs.Entry
	IsExecutable bool
}

// EachStored visits all that a commit holds.
func (r *Repository) EachStored(ctx context.Context, rev vcs.Revision, visit func(StoredFile)) error {
	return r.stream(ctx, call{Args: []string{"ls-tree", "-r", "-z", "--full-tree", string(rev)}}, func(listing *bufio.Reader) error {
		for {
			record, err := listing.ReadString(0)
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
			entry := parseTreeEntry(record)
			// An id is kept for long, and must not keep the whole record.
			id := vcs.Revision(strings.Clone(string(entry.ID)))
			visit(StoredFile{Path: entry.path, ID: id, Kind: entryOf(entry.version), IsExecutable: entry.Mode == filemode.Executable})
		}
	})
}

// FetchStored downloads those of the blobs that a partial clone lacks.
func (r *Repository) FetchStored(ctx context.Context, ids []vcs.Revision) error {
	config, err := r.config(ctx)
	if err != nil || r.isWhole(ctx) {
		return err
	}
	for some := range slices.Chunk(ids, blobsAtOnce) {
		wanted := make(map[string]vcs.Revision, len(some))
		for _, id := range some {
			wanted[string(id)] = id
		}
		if err := r.fetchBlobs(ctx, originOf(config), r.missingBlobs(ctx, wanted)); err != nil {
			return err
		}
	}
	return nil
}
