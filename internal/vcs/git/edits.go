package git

import (
	"context"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

// Edits change some files and their entries in the index, while HEAD stays. They are stored in the journal.
type Edits struct {
	Head  vcs.Revision `json:"head"`
	Files []FileEdit   `json:"files"`
	// Holder is a commit that keeps the contents which they name from git gc.
	Holder vcs.Revision `json:"holder,omitempty"`
}

// A FileEdit is one path, before and after.
type FileEdit struct {
	Path string    `json:"path"`
	From FileState `json:"from,omitzero"`
	To   FileState `json:"to,omitzero"`
}

// A FileState is a path in the index and on disk. The zero value is in neither.
type FileState struct {
	// Index has the entries as describeEntries writes them, and Marks what update-index has set on them.
	Index string   `json:"index,omitempty"`
	Marks []string `json:"marks,omitempty"`
	// Blob holds the very bytes of the file, unless it IsFiltered on its way to the disk, as by a checkout.
	Blob        vcs.Revision      `json:"blob,omitempty"`
	Mode        filemode.FileMode `json:"mode,omitempty"`
	IsFiltered  bool              `json:"filtered,omitempty"`
	Permissions fs.FileMode       `json:"permissions,omitempty"`
}

func (s FileState) onDisk() version { return version{Mode: s.Mode, ID: s.Blob} }

// isStaged reports whether the index has the path, and no conflict there.
func (s FileState) isStaged() bool {
	return s.Index == intentToAdd || parseEntries(s.Index)[0].ID != ""
}

// checkedOut is the state in which a checkout leaves a version.
func checkedOut(v version) FileState {
	state := FileState{Index: string(describeVersion(v, 0))}
	if isBlob(v) {
		state.Blob, state.Mode, state.IsFiltered = v.ID, v.Mode, true
	}
	return state
}

// Reversed returns the edits of the way back.
func (e Edits) Reversed() Edits {
	back := Edits{Head: e.Head, Holder: e.Holder}
	for _, file := range e.Files {
		back.Files = append(back.Files, FileEdit{Path: file.Path, From: file.To, To: file.From})
	}
	return back
}

// Paths are in order.
func (e Edits) Paths() []string {
	paths := make([]string, len(e.Files))
	for i, file := range e.Files {
		paths[i] = file.Path
	}
	return paths
}

// PlanCleaning returns the edits that make these paths as HEAD has them.
func (r *Repository) PlanCleaning(ctx context.Context, paths []string) (Edits, error) {
	head, err := r.ref(ctx, "HEAD")
	if err != nil {
		return Edits{}, err
	}
	wanted, err := r.asCommitted(ctx, head, paths)
	if err != nil {
		return Edits{}, err
	}
	return r.planEdits(ctx, wanted)
}

// asCommitted returns the state in which a checkout of rev leaves each of the paths.
func (r *Repository) asCommitted(ctx context.Context, rev vcs.Revision, paths []string) (map[string]FileState, error) {
	all, err := r.treeDiff(ctx, "", rev)
	states := make(map[string]FileState, len(paths))
	for _, path := range paths {
		states[path] = checkedOut(all[path].To)
	}
	return states, err
}

// planEdits stores the paths as they are now, and returns the edits from there. It refuses if another file of
// the user's is in the way of one that is wanted.
func (r *Repository) planEdits(ctx context.Context, wanted map[string]FileState) (e Edits, err error) {
	if e.Head, err = r.ref(ctx, "HEAD"); err != nil || len(wanted) == 0 {
		return e, err
	}
	paths := slices.Sorted(maps.Keys(wanted))
	index, err := r.index(ctx)
	if err != nil {
		return e, err
	}
	stored, err := r.storeFiles(ctx, paths)
	if err != nil {
		return e, err
	}
	disk := r.disk()
	for _, path := range paths {
		entries := index.Find(path)
		now := FileState{Index: string(describeEntries(entries)), Blob: stored[path].ID, Mode: stored[path].Mode}
		if len(entries) > 0 && !entries[0].IntentToAdd {
			now.Marks = slices.Sorted(slices.Values(marksOf(entries[0], false).inIndex))
		}
		if info := disk.lstat(path); info != nil && info.Mode().IsRegular() {
			now.Permissions = info.Mode().Perm()
		}
		e.Files = append(e.Files, FileEdit{Path: path, From: now, To: wanted[path]})
	}
	for _, file := range e.Files {
		if others := e.stagedInTheWayOf(index, file); len(others) > 0 {
			return e, refusal.New(refusal.List(others)+" in the index is in the way of "+file.Path,
				"rename it with git mv, or remove it with git rm, then run this command again")
		}
		if others := e.inTheWayOf(disk, file); len(others) > 0 {
			return e, refusal.New(refusal.List(others)+" is in the way of "+file.Path, "move it away, then run this command again")
		}
	}
	e.Holder, err = r.commitContents(ctx, e)
	return e, err
}

// inTheWayOf lists what lies where a file is to be written, and is not edited too.
func (e Edits) inTheWayOf(disk *disk, file FileEdit) []string {
	if file.To.Blob == "" {
		return nil
	}
	return slices.DeleteFunc(append(disk.inside(file.Path), disk.blocker(file.Path)), func(other string) bool {
		_, isEdited := e.find(other)
		return other == "" || isEdited
	})
}

// stagedInTheWayOf lists the entries that are to stay in the index above or below one that the edit adds. git would
// drop them to make room.
func (e Edits) stagedInTheWayOf(index *gitindex.Index, file FileEdit) (others []string) {
	if !file.To.isStaged() || len(index.Find(file.Path)) > 0 {
		return nil
	}
	var near []gitindex.Entry
	for dir := path.Dir(file.Path); dir != "."; dir = path.Dir(dir) {
		near = append(near, index.Find(dir)...)
	}
	for _, entry := range index.From(file.Path + "/") {
		if !isBelow(entry.Path, file.Path) {
			break
		}
		near = append(near, entry)
	}
	for _, entry := range near {
		if edit, isEdited := e.find(entry.Path); entry.Stage == 0 && (!isEdited || edit.To.isStaged()) {
			others = append(others, entry.Path)
		}
	}
	return others
}

func (e Edits) find(path string) (FileEdit, bool) {
	i, isFound := slices.BinarySearchFunc(e.Files, path, func(f FileEdit, path string) int { return strings.Compare(f.Path, path) })
	if !isFound {
		return FileEdit{}, false
	}
	return e.Files[i], true
}

// commitContents makes a commit of all the contents that the edits name.
func (r *Repository) commitContents(ctx context.Context, e Edits) (vcs.Revision, error) {
	var versions []version
	for _, file := range e.Files {
		for _, state := range []FileState{file.From, file.To} {
			stages := parseEntries(state.Index)
			versions = append(append(versions, stages[:]...), state.onDisk())
		}
	}
	return r.commitBlobs(ctx, versions)
}
