package git

import (
	"context"
	"os"
	"path"
	"path/filepath"
	"slices"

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
	return r.ownIndex().set(ctx, versions)
}

// Gitlinks implements vcs.Superproject. A .gitmodules that git could not read lists none.
func (r *Repository) Gitlinks(ctx context.Context, rev vcs.Revision) ([]vcs.Gitlink, error) {
	data, err := r.ReadFile(ctx, rev, gitmodulesFile)
	if err != nil {
		return nil, err
	}
	links := listedIn(data)
	paths := make([]string, len(links))
	for i, link := range links {
		paths[i] = link.Path
	}
	commits, err := r.GitlinksAt(ctx, rev, paths)
	for i, link := range links {
		links[i].Revision = commits[link.Path]
	}
	return slices.DeleteFunc(links, func(link vcs.Gitlink) bool { return link.Revision == "" }), err
}

// GitlinksAt implements vcs.Superproject.
func (r *Repository) GitlinksAt(ctx context.Context, rev vcs.Revision, paths []string) (map[string]vcs.Revision, error) {
	if rev == "" {
		return r.stagedGitlinks(ctx, paths)
	}
	if commits, err := r.quickGitlinks(rev, paths); err == nil {
		return commits, nil
	}
	all, err := r.treeDiff(ctx, "", rev)
	commits := map[string]vcs.Revision{}
	for _, path := range paths {
		if isSubmodule(all[path].To) {
			commits[path] = all[path].To.ID
		}
	}
	return commits, err
}

// quickGitlinks reads each directory once.
func (r *Repository) quickGitlinks(rev vcs.Revision, paths []string) (map[string]vcs.Revision, error) {
	objects := r.objects()
	defer objects.Close()
	commit, err := objects.Commit(rev)
	commits, dirs := map[string]vcs.Revision{}, map[string]map[string]version{}
	for i := 0; i < len(paths) && err == nil; i++ {
		dir, name := path.Split(paths[i])
		if _, isRead := dirs[dir]; !isRead {
			tree := version{Mode: filemode.Dir, ID: commit.Tree}
			if dirs[dir] = nil; dir != "" {
				tree, err = objects.Lookup(commit.Tree, path.Clean(dir))
			}
			if err == nil && tree.Mode == filemode.Dir {
				dirs[dir], err = objects.Tree(tree.ID)
			}
		}
		if found := dirs[dir][name]; isSubmodule(found) {
			commits[paths[i]] = found.ID
		}
	}
	return commits, err
}

func (r *Repository) stagedGitlinks(ctx context.Context, paths []string) (map[string]vcs.Revision, error) {
	index, err := r.index(ctx)
	if err != nil {
		return nil, err
	}
	commits, unsettled := map[string]vcs.Revision{}, &vcs.ConflictError{}
	for _, path := range paths {
		switch entries := index.Find(path); {
		case !slices.ContainsFunc(entries, isSubmoduleEntry):
		case entries[0].Stage != 0:
			unsettled.Paths = append(unsettled.Paths, path)
		default:
			commits[path] = entryVersion(entries[0]).ID
		}
	}
	if len(unsettled.Paths) > 0 {
		return commits, unsettled
	}
	return commits, nil
}

// StageGitlinks implements vcs.Superproject.
func (r *Repository) StageGitlinks(ctx context.Context, links map[string]vcs.Revision) error {
	entries := make(map[string]StagedEntry, len(links))
	for path, id := range links {
		if entries[path] = (StagedEntry{}); id != "" {
			entries[path] = Gitlink(id)
		}
	}
	return r.Restage(ctx, entries)
}
