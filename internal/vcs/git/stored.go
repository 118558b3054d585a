package git

import (
	"bufio"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// This file reads a commit's files as they are stored, whatever the settings, and in bounded memory.

// A StoredFile is a file, link or submodule of a commit. Its path is unchecked.
type StoredFile struct {
	Path         string
	ID           vcs.Revision
	Kind         vcs.Entry
	IsExecutable bool
}

// blobsAtOnce bounds what is kept for one git process, by us and by git.
const blobsAtOnce = 20_000

// stream lets read take git's output as it comes, and ends git if read fails.
func (r *Repository) stream(ctx context.Context, c call, read func(*bufio.Reader) error) error {
	running, stop := context.WithCancel(ctx)
	defer stop()
	from, to := io.Pipe()
	// By default git maps whole packs, and loads any file of up to 512 MB.
	c.Args, c.Stdout = append([]string{
		"-c", "core.packedGitWindowSize=8m", "-c", "core.packedGitLimit=32m", "-c", "core.deltaBaseCacheLimit=32m", "-c", "core.bigFileThreshold=1m",
	}, c.Args...), to
	ended := make(chan error, 1)
	go func() {
		_, err := r.exec(running, c)
		_ = to.CloseWithError(err)
		ended <- err
	}()
	err := read(bufio.NewReaderSize(from, 64<<10))
	if err != nil {
		stop()
	}
	_, _ = io.Copy(io.Discard, from)
	return cmp.Or(context.Cause(ctx), err, <-ended)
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

// ReadLFSPointer reports false for a blob that is none.
func ReadLFSPointer(path string, size int64, content io.Reader) (_ LFSFile, isPointer bool) {
	if size > largestPointer {
		return LFSFile{}, false
	}
	text, _ := io.ReadAll(content)
	pointer, isPointer := parsePointer(string(text))
	return LFSFile{Path: path, lfsPointer: pointer}, isPointer
}

// Size is that of the content.
func (f LFSFile) Size() int64 { return f.size }

// LFSNotHere returns those of the files whose content would have to be downloaded.
func (r *Repository) LFSNotHere(ctx context.Context, wanted []LFSFile) ([]LFSFile, error) {
	config, err := r.config(ctx)
	return lackingIn(r.lfsStore(config), wanted), err
}

// FetchStoredLFS downloads the content of files of rev, also those that the user or the project has chosen to do without.
func (r *Repository) FetchStoredLFS(ctx context.Context, url string, rev vcs.Revision, missing []LFSFile) error {
	if !r.hasLFSProgram(ctx) {
		return ErrNoLFS
	}
	config, err := r.config(ctx)
	if err != nil {
		return err
	}
	everything := gitconfig.Config{{Key: "lfs.fetchinclude"}, {Key: "lfs.fetchexclude"}, {Key: "lfs.fetchrecentalways", Value: "false"}}
	unfiltered := *r
	unfiltered.added = slices.Concat(r.standInSettings(ctx), everything)
	if err := unfiltered.fetchLFS(ctx, slices.Concat(config, everything), url, rev, missing); err != nil {
		return err
	}
	if missing, err = r.LFSNotHere(ctx, missing); err == nil && len(missing) > 0 {
		return refusal.New(SayMissingLFS(url, rev, missing), AskToPushLFS(rev))
	}
	return err
}

// CopyLFS writes a file's content, and fails at the end if that is not what its pointer names.
func (r *Repository) CopyLFS(ctx context.Context, to io.Writer, file LFSFile) error {
	config, err := r.config(ctx)
	if err != nil {
		return err
	}
	name := file.oid.in(r.lfsStore(config))
	object, err := os.Open(name)
	if err != nil {
		return err
	}
	defer object.Close()
	sum := sha256.New()
	size, err := io.Copy(io.MultiWriter(to, sum), io.LimitReader(object, file.size))
	if err == nil && (size != file.size || lfsID(hex.EncodeToString(sum.Sum(nil))) != file.oid) {
		return refusal.New(fmt.Sprintf("the git-lfs content of %s is damaged", file.Path),
			"move it away, and it is downloaded again: mv "+refusal.Word(name)+" "+refusal.Word(name+".damaged"))
	}
	return err
}
