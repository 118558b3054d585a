package engine

import (
	"context"
	"errors"
	"io/fs"
	"os"

	"github.com/scmproj/git-scmproj/internal/smallfile"
	"github.com/scmproj/git-scmproj/internal/textfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vet"
	"github.com/scmproj/git-scmproj/meta"
)

// A view reads a tree as it will be once it has moved: what the move changes comes from the new
// revision, and the rest from the disk, with the user's edits.
type view struct {
	// dir is where the tree is now, and repo is nil for a root that is no repository.
	dir      string
	repo     vcs.Repository
	revision vcs.Revision
	changed  map[string]vcs.Entry
	// committed reads all but the local file from the revision.
	committed bool
}

var errLinked = errors.New("it is reached through a symbolic link that a repository brought")

// read returns a file's bytes, or nil if there is none.
func (v *view) read(ctx context.Context, path string) (data []byte, err error) {
	entry, isChanged := v.changed[path]
	switch {
	case isChanged && entry == vcs.Symlink:
		return nil, errLinked
	case isChanged && entry != vcs.File:
		return nil, nil
	case isChanged, v.committed && path != meta.LocalPath:
		data, err = v.repo.ReadFile(ctx, v.revision, path)
	default:
		data, err = v.readDisk(ctx, path)
	}
	if smallfile.IsAbsent(err) {
		return nil, nil
	}
	if data == nil && err == nil {
		data = []byte{}
	}
	return data, err
}

func (v *view) readDisk(ctx context.Context, path string) ([]byte, error) {
	if _, err := os.Lstat(onDisk(v.dir, path)); err != nil {
		return nil, err
	}
	link, err := v.broughtLink(ctx, path)
	if err != nil {
		return nil, err
	}
	if link != "" {
		return nil, errLinked
	}
	return textfile.ReadBytes(onDisk(v.dir, path))
}

// broughtLink returns the first prefix of path that is a symbolic link which the repository holds, or
// "". A link that the user made is theirs to use.
func (v *view) broughtLink(ctx context.Context, path string) (string, error) {
	for prefix := range prefixes(path) {
		if entry, isChanged := v.changed[prefix]; isChanged {
			if entry == vcs.Symlink {
				return prefix, nil
			}
			// Whatever lies below it on disk is about to go.
			return v.changedLink(path), nil
		}
		info, err := os.Lstat(onDisk(v.dir, prefix))
		if err != nil {
			break
		}
		if info.Mode()&fs.ModeSymlink != 0 {
			if brought, err := v.brings(ctx, prefix); brought || err != nil {
				return prefix, err
			}
		}
	}
	return v.changedLink(path), nil
}

func (v *view) changedLink(path string) string {
	if len(v.changed) > 0 {
		for prefix := range prefixes(path) {
			if v.changed[prefix] == vcs.Symlink {
				return prefix
			}
		}
	}
	return ""
}

// brings reports whether the file at path is versioned, here or in a submodule on the way to it,
// under whatever spelling the file system took path for.
func (v *view) brings(ctx context.Context, path string) (bool, error) {
	if v.repo == nil {
		return false, nil
	}
	for dir := range parents(path) {
		if _, err := os.Lstat(onDisk(v.dir, dir+"/.git")); err == nil && dir != "." {
			return true, nil
		}
	}
	return v.repo.Tracks(ctx, speltOnDisk(v.dir, path))
}

// speltOnDisk returns path as the directories on disk spell it, which may differ in case or Unicode form.
func speltOnDisk(root, path string) string {
	spelt, previous := ".", "."
	for prefix := range prefixes(path) {
		name := below(prefix, previous)
		entries, _ := os.ReadDir(onDisk(root, spelt))
		found := name
		for _, entry := range entries {
			if entry.Name() == name {
				found = name
				break
			}
			if vet.Fold(entry.Name()) == vet.Fold(name) {
				found = entry.Name()
			}
		}
		spelt, previous = relative(".", spelt+"/"+found), prefix
	}
	return spelt
}
