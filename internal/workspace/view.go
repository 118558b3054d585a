package workspace

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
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
	// RepoPath, unless empty, leads from Dir down to Repo.
	RepoPath string
	// Revision is the one that the tree moves to, and Changed holds the paths which that move changes.
	Revision vcs.Revision
	Changed  map[string]vcs.Entry
	// Committed reads all but the local file from the revision.
	Committed bool

	env *Env
}

// View returns the view of a tree that stays as it is.
func (e *Env) View(dir string, repo vcs.Repository) *View { return &View{Dir: dir, Repo: repo, env: e} }

// RootView returns the view of the root as it is.
func (w *Workspace) RootView() *View {
	v := w.View(w.Dir, w.Repo)
	if w.RepoPath != "." {
		v.RepoPath = w.RepoPath
	}
	return v
}

// Moving returns the view once the repository has moved to a revision, which changes these of its paths.
func (v *View) Moving(revision vcs.Revision, changed map[string]vcs.Entry) *View {
	moved := *v
	moved.Revision, moved.Changed = revision, changed
	if v.RepoPath != "" {
		moved.Changed = make(map[string]vcs.Entry, len(changed))
		for file, entry := range changed {
			moved.Changed[v.RepoPath+"/"+file] = entry
		}
	}
	return &moved
}

// inRepo turns a path of the view into one of its repository.
func (v *View) inRepo(path string) string { return strings.TrimPrefix(path, v.RepoPath+"/") }

// IsFromRevision reports whether a path is read from the revision, and not from the disk.
func (v *View) IsFromRevision(path string) bool {
	_, isChanged := v.Changed[path]
	return isChanged || v.Committed && path != meta.LocalPath && (v.RepoPath == "" || relpath.Within(path, v.RepoPath))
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
	case v.IsFromRevision(path):
		data, err = v.Repo.ReadFile(ctx, v.Revision, v.inRepo(path))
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

// List returns the names in a directory, in order. Read may still find that one of them is no file.
func (v *View) List(ctx context.Context, dir string) (names []string, err error) {
	if v.IsFromRevision(dir) && v.Committed {
		lister, canList := v.Repo.(interface {
			ListDir(context.Context, vcs.Revision, string) ([]string, error)
		})
		if !canList {
			return nil, errors.New("the directories of a Bazaar revision cannot be listed")
		}
		names, err = lister.ListDir(ctx, v.Revision, v.inRepo(dir))
	} else {
		var entries []os.DirEntry
		entries, err = os.ReadDir(relpath.OnDisk(v.Dir, dir))
		for _, entry := range entries {
			names = append(names, entry.Name())
		}
	}
	for file := range v.Changed {
		if name, isBelow := strings.CutPrefix(file, dir+"/"); isBelow && !strings.Contains(name, "/") {
			names = append(names, name)
		}
	}
	if files.IsAbsent(err) {
		err = nil
	}
	return slices.Compact(slices.Sorted(slices.Values(names))), err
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

// BroughtLink returns the first prefix of path that is a symbolic link which a repository holds, or leads
// through one, or "". Any other link is the user's, and theirs to use.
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
			if err := v.env.versionedLinks(ctx, v.Dir).Check(prefix); files.IsLinked(err) {
				return prefix, nil
			} else if err != nil {
				return "", err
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

// Brings reports whether the file at path is versioned: here, in a submodule, or in a repository around the tree.
func (v *View) Brings(ctx context.Context, path string) (bool, error) {
	return v.env.IsVersioned(ctx, relpath.OnDisk(v.Dir, path))
}
