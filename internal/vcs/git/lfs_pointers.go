package git

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// The sizes of a pointer file with no extensions, whatever its line ends.
const minPointerSize, maxPointerSize = 126, 150

// smudges reports whether git-lfs is set up to replace pointers by their content.
func smudges(config gitconfig.Config) bool {
	filter := lfsFilter(config)
	return filter != "" && !strings.Contains(filter, "--skip") && !gitconfig.IsTrue(cmp.Or(os.Getenv("GIT_LFS_SKIP_SMUDGE"), "0"))
}

// Pointers implements vcs.Tree. git takes such a file for unchanged, and never writes it again.
func (r *Repository) Pointers(ctx context.Context) (pointers []vcs.Pointer, err error) {
	pointers, err = r.OwnPointers(ctx)
	if err != nil || !files.Exists(r.file(gitmodulesFile)) {
		return pointers, err
	}
	submodules, err := r.checkedOutSubmodules(ctx)
	for _, dir := range slices.Sorted(maps.Keys(submodules)) {
		inner, err := submodules[dir].Pointers(ctx)
		if err != nil {
			return nil, err
		}
		for _, pointer := range inner {
			pointers = append(pointers, vcs.Pointer{Path: path.Join(dir, pointer.Path), Submodule: path.Join(dir, pointer.Submodule)})
		}
	}
	return pointers, err
}

// OwnPointers implements vcs.Superproject.
func (r *Repository) OwnPointers(ctx context.Context) (pointers []vcs.Pointer, err error) {
	own, err := r.pointerFiles(ctx)
	for _, file := range own {
		pointers = append(pointers, vcs.Pointer{Path: file})
	}
	return pointers, err
}

func (r *Repository) pointerFiles(ctx context.Context) ([]string, error) {
	if !files.Exists(r.shared("lfs")) {
		if attributes, _ := files.Read(r.file(attributesFile)); !namesLFSFilter(attributes) {
			return nil, nil
		}
	}
	config, err := r.config(ctx)
	if err != nil || !smudges(config) {
		return nil, err
	}
	index, err := r.index(ctx)
	if err != nil {
		return nil, err
	}
	var pointers []string
	for _, entry := range index.Entries {
		// The index has no sizes if git had to be asked for it.
		if size := entry.Stat.Size; size != 0 && (size < minPointerSize || size > maxPointerSize) || entry.SkipWorktree {
			continue
		}
		if info, err := os.Lstat(r.file(entry.Path)); err != nil || !info.Mode().IsRegular() || info.Size() > maxPointerSize {
			continue
		}
		text, _ := files.Read(r.file(entry.Path))
		if _, isPointer := parsePointer(string(text)); isPointer {
			pointers = append(pointers, entry.Path)
		}
	}
	head, err := r.ref(ctx, "HEAD")
	if len(pointers) == 0 || head == "" {
		return nil, err
	}
	// With these the user, or the project, has chosen to do without some.
	if all := slices.Concat(r.lfsConfigAt(ctx, head), config); all.Get("lfs.fetchinclude")+all.Get("lfs.fetchexclude") != "" {
		return nil, nil
	}
	return r.filteredByLFS(ctx, head, pointers)
}

// largestPointer is git-lfs's own limit on the size of a pointer file.
const largestPointer = 1024

// parsePointer passes over the pointer of an empty file, which needs no object.
func parsePointer(text string) (pointer lfsPointer, isPointer bool) {
	fields := map[string]string{}
	for line := range strings.Lines(text) {
		key, value, _ := strings.Cut(strings.TrimSpace(line), " ")
		fields[key] = value
	}
	sum, isSHA256 := strings.CutPrefix(fields["oid"], "sha256:")
	isHex := len(sum) == lfsIDLength && strings.Trim(sum, "0123456789abcdef") == ""
	size, _ := strconv.ParseInt(fields["size"], 10, 64)
	return lfsPointer{lfsID(sum), size}, strings.HasPrefix(text, "version ") && isSHA256 && isHex && size > 0
}

// text is the reverse of parsePointer.
func (p lfsPointer) text() string {
	return fmt.Sprintf("version https://git-lfs.github.com/spec/v1\noid sha256:%s\nsize %d\n", p.oid, p.size)
}

// readPointers returns the object that each of ids names, if that is a pointer file.
func (r *Repository) readPointers(ctx context.Context, ids []vcs.Revision) (map[vcs.Revision]lfsPointer, error) {
	sizes, err := r.BlobSizes(ctx, ids)
	if err != nil {
		return nil, err
	}
	maps.DeleteFunc(sizes, func(_ vcs.Revision, size int) bool { return size > largestPointer })
	blobs, err := r.ReadBlobs(ctx, slices.Collect(maps.Keys(sizes)))
	pointers := map[vcs.Revision]lfsPointer{}
	for id, text := range blobs {
		if pointer, isPointer := parsePointer(string(text)); isPointer {
			pointers[id] = pointer
		}
	}
	return pointers, err
}

// ReadLFSPointer reads the blob of the file at path. It reports false if that is no pointer.
func ReadLFSPointer(path string, size int64, content io.Reader) (_ LFSFile, isPointer bool) {
	if size > largestPointer {
		return LFSFile{}, false
	}
	text, _ := io.ReadAll(content)
	pointer, isPointer := parsePointer(string(text))
	return LFSFile{Path: path, lfsPointer: pointer}, isPointer
}
