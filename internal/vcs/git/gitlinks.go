package git

import (
	"context"
	"os"
	"path/filepath"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A StagedEntry is what the index holds for one path. The zero StagedEntry is nothing.
type StagedEntry struct {
	Mode uint32       `json:"mode,omitempty"`
	ID   vcs.Revision `json:"id,omitempty"`
	// Unmerged is set while the path has a conflict; Mode and ID are then those of one side.
	Unmerged bool `json:"-"`
}

// Gitlink returns the entry that makes a path a submodule at that commit.
func Gitlink(id vcs.Revision) StagedEntry {
	return StagedEntry{Mode: uint32(filemode.Submodule), ID: id}
}

// IsGitlink reports whether the entry is a submodule's.
func (e StagedEntry) IsGitlink() bool { return filemode.FileMode(e.Mode) == filemode.Submodule }

// Staged returns the whole index, by path.
func (r *Repository) Staged(ctx context.Context) (map[string]StagedEntry, error) {
	index, err := r.index(ctx)
	if err != nil {
		return nil, err
	}
	entries := make(map[string]StagedEntry, len(index.Entries))
	for _, entry := range index.Entries {
		entries[entry.Path] = StagedEntry{Mode: entry.Mode, ID: entryVersion(entry).ID, Unmerged: entry.Stage != 0}
	}
	return entries, nil
}

// Restage gives these paths these entries in the index, whatever is on disk. A gitlink gets an empty
// directory if it has none, or git would take it for deleted.
func (r *Repository) Restage(ctx context.Context, entries map[string]StagedEntry) error {
	root, err := os.OpenRoot(r.dir)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	versions := make(map[string]version, len(entries))
	for path, entry := range entries {
		versions[path] = version{Mode: filemode.FileMode(entry.Mode), ID: entry.ID}
		if entry.IsGitlink() && !files.Exists(r.file(path)) {
			if err := root.MkdirAll(filepath.FromSlash(path), 0o777); err != nil {
				return err
			}
		}
	}
	return r.setEntries(ctx, versions)
}
