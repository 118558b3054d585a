package git

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

const mergeHead = "MERGE_HEAD"

// mergeNotes lists the files of the git directory that a commit uses up.
func mergeNotes() []string { return []string{"MERGE_MSG", "MERGE_MODE", "SQUASH_MSG", mergeHead} }

// Head implements vcs.Recorder.
func (r *Repository) Head(ctx context.Context) (head vcs.Head, err error) {
	merging, _ := files.Read(r.own(mergeHead))
	head.Merging = splitIDs(string(merging))
	head.Position, err = r.Position(ctx)
	return head, err
}

// A nextCommit is what is prepared for the next commit.
type nextCommit struct {
	head  vcs.Head
	index *gitindex.Index
	notes map[string][]byte
}

func (r *Repository) readNextCommit(ctx context.Context) (d nextCommit, err error) {
	d.notes = map[string][]byte{}
	for _, name := range mergeNotes() {
		d.notes[name], _ = files.Read(r.own(name))
	}
	if d.head, err = r.Head(ctx); err == nil {
		d.index, err = r.index(ctx)
	}
	return d, err
}

// Observe implements vcs.Recorder.
func (r *Repository) Observe(ctx context.Context, change func() error) (vcs.Recording, error) {
	before, err := r.readNextCommit(ctx)
	if err != nil {
		return vcs.Recording{}, err
	}
	failure := change()
	// A commit that an interruption came too late for is recorded all the same.
	ctx = context.WithoutCancel(ctx)
	after, err := r.readNextCommit(ctx)
	if err != nil {
		return vcs.Recording{}, err
	}
	recording := vcs.Recording{From: before.head, To: after.head, Notes: vcs.Edits(before.notes, after.notes)}
	paths := restagedPaths(before.index, after.index)
	for _, path := range paths {
		recording.Entries = append(recording.Entries, vcs.Edit{
			Name: []byte(path), From: describeEntries(before.index.Find(path)), To: describeEntries(after.index.Find(path)),
		})
	}
	recording.Objects = r.uncommittedBlobs(before, paths)
	if !recording.Commits() {
		recording.Objects = append(recording.Objects, r.uncommittedBlobs(after, paths)...)
	}
	if !recording.IsEmpty() {
		err = r.keep(ctx, recording.Needs()...)
	}
	if failure != nil {
		return recording, failure
	}
	return recording, err
}

// restagedPaths lists the paths whose entries differ between two indexes.
func restagedPaths(before, after *gitindex.Index) []string {
	paths := map[string]bool{}
	for a, b := before.Entries, after.Entries; len(a)+len(b) > 0; {
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].Path < b[0].Path:
			paths[a[0].Path], a = true, a[1:]
		case len(a) == 0 || b[0].Path < a[0].Path:
			paths[b[0].Path], b = true, b[1:]
		default:
			if a[0].ID != b[0].ID || a[0].Mode != b[0].Mode || a[0].Stage != b[0].Stage || a[0].IntentToAdd != b[0].IntentToAdd {
				paths[a[0].Path] = true
			}
			a, b = a[1:], b[1:]
		}
	}
	return slices.Sorted(maps.Keys(paths))
}

// uncommittedBlobs lists what the next commit has staged at paths, except what its parent surely holds.
func (r *Repository) uncommittedBlobs(d nextCommit, paths []string) []vcs.Revision {
	objects := r.objects()
	defer objects.Close()
	parent, unread := objects.Commit(d.head.Revision)
	var blobs []vcs.Revision
	for _, path := range paths {
		var committed version
		if unread == nil {
			committed, _ = objects.Lookup(parent.Tree, path)
		}
		for _, entry := range d.index.Find(path) {
			if staged := entryVersion(entry); isBlob(staged) && !entry.IntentToAdd && staged.ID != committed.ID {
				blobs = append(blobs, staged.ID)
			}
		}
	}
	return blobs
}
