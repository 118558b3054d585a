package workspace

import (
	"context"
	"errors"
	"io/fs"
	"os"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// A View reads a tree as it will be once it has moved: what the move changes comes from the new
// revision, and the rest from the disk, with the user's edits.
type View struct {
	// Dir is where the tree is now, and Repo is nil for a root that is no repository.
	Dir  string
	Repo vcs.Repository
	// Revision is the one that the tree moves to, and Changed holds the paths which that move changes.
	Revision vcs.Revision
	Changed  map[string]vcs.Entry
	// Committed reads all but the local file from the revision.
	Committed bool
}

// ErrLinked refuses a file behind a versioned symbolic link, which could lead out of the workspace.
var ErrLinked = errors.New("it is reached through a symbolic link that a repository brought")

// Read returns a file's bytes, or nil if there is none.
func (v *View) Read(ctx context.Context, path string) (data []byte, err error) {
	entry, isChanged := v.Changed[path]
	switch {
	case isChanged && entry == vcs.Symlink:
		return nil, ErrLinked
	case isChanged && entry != vcs.File:
		return nil, nil
	case isChanged, v.Committed && path != meta.LocalPath:
		data, err = v.Repo.ReadFile(ctx, v.Revision, path)
	default:
		data, err = v.readDisk(ctx, path)
	}
	if files.IsAbsent(err) {
		return nil, nil
	}
	if data == nil && err == nil {
		data = []byte{}
	}
	return data, err
}

func (v *View) readDisk(ctx context.Context, path string) ([]byte, error) {
	if _, err := os.Lstat(relpath.OnDisk(v.Dir, path)); err != nil {
		return nil, err
	}
	link, err := v.BroughtLink(ctx, path)
	if err != nil {
		return nil, err
	}
	if link != "" {
		return nil, ErrLinked
	}
	return textfile.ReadBytes(relpath.OnDisk(v.Dir, path))
}

// BroughtLink returns the first prefix of path that is a symbolic link which the repository holds, or
// "". A link that the user made is theirs to use.
func (v *View) BroughtLink(ctx context.Context, path string) (string, error) {
	for prefix := range relpath.Prefixes(path) {
		if entry, isChanged := v.Changed[prefix]; isChanged {
			if entry == vcs.Symlink {
				return prefix, nil
			}
			// Whatever lies below it on disk is about to go.
			return v.changedLink(path), nil
		}
		info, err := os.Lstat(relpath.OnDisk(v.Dir, prefix))
		if err != nil {
			break
		}
		if info.Mode()&fs.ModeSymlink != 0 {
			if brought, err := v.Brings(ctx, prefix); brought || err != nil {
				return prefix, err
			}
		}
	}
	return v.changedLink(path), nil
}

func (v *View) changedLink(path string) string {
	if len(v.Changed) > 0 {
		for prefix := range relpath.Prefixes(path) {
			if v.Changed[prefix] == vcs.Symlink {
				return prefix
			}
		}
	}
	return ""
}

// Brings reports whether the file at path is versioned, here or in a submodule on the way to it.
// On a file system that ignores case, it asks about the name as it is spelt on disk.
func (v *View) Brings(ctx context.Context, path string) (bool, error) {
	if v.Repo == nil {
		return false, nil
	}
	for dir := range relpath.Parents(path) {
		if _, err := os.Lstat(relpath.OnDisk(v.Dir, dir+"/.git")); err == nil && dir != "." {
			return true, nil
		}
	}
	return v.Repo.Tracks(ctx, speltOnDisk(v.Dir, path))
}

// speltOnDisk returns path as the directories on disk spell it, which may differ in case or Unicode form.
func speltOnDisk(root, path string) string {
	spelt, previous := ".", "."
	for prefix := range relpath.Prefixes(path) {
		name := relpath.Below(prefix, previous)
		entries, _ := os.ReadDir(relpath.OnDisk(root, spelt))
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
		spelt, previous = relpath.Between(".", spelt+"/"+found), prefix
	}
	return spelt
}
