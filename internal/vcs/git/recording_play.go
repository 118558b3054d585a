package git

import (
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Uncommit implements vcs.Recorder. HEAD goes back last, so that where it is tells whether all is done.
func (r *Repository) Uncommit(ctx context.Context, recording vcs.Recording) error {
	if err := r.checkKept(ctx, recording.From.Revision); err != nil {
		return err
	}
	back := recording.Reversed()
	if err := r.restage(ctx, back.Entries); err != nil {
		return err
	}
	if err := r.writeMergeNotes(back.Notes); err != nil {
		return err
	}
	return r.moveRef(ctx, "HEAD", recording.To.Revision, recording.From.Revision, "git-scmproj: taking back a commit")
}

// Recommit implements vcs.Recorder.
func (r *Repository) Recommit(ctx context.Context, recording vcs.Recording) error {
	from, to := recording.From.Revision, recording.To.Revision
	if err := r.checkKept(ctx, to); err != nil {
		return err
	}
	committed, err := r.treeDiff(ctx, from, to)
	if err != nil {
		return err
	}
	// What the user has unstaged since would otherwise look like a staged revert.
	edits := slices.Clone(recording.Entries)
	for path, d := range committed {
		edits = append(edits, vcs.Edit{Name: []byte(path), From: describeVersion(d.From, 0), To: describeVersion(d.To, 0)})
	}
	discarded, err := r.discardedFiles(ctx, recording)
	if err != nil {
		return err
	}
	if err := r.moveRef(ctx, "HEAD", from, to, "git-scmproj: making a commit again"); err != nil {
		return err
	}
	if err := r.restage(ctx, edits); err != nil {
		return err
	}
	if err := r.restore(ctx, discarded); err != nil {
		return err
	}
	return r.writeMergeNotes(recording.Notes)
}

// discardedFiles returns what writes the files whose part of a commit the user has stashed or discarded
// since it was taken back: those that are as its parent has them, in the index and on disk.
func (r *Repository) discardedFiles(ctx context.Context, recording vcs.Recording) (restoration, error) {
	found, err := r.inspectFiles(ctx, vcs.Move{From: recording.To.Position, To: recording.From.Position}, notWriting)
	if err != nil || slices.ContainsFunc(found.obstacles, func(o vcs.Obstacle) bool { return o.Remedy == vcs.MoveAway }) {
		return restoration{}, err
	}
	isStaged := func(path string) bool {
		_, needsStaging := found.work.index[path]
		return !needsStaging
	}
	return restoration{remove: slices.DeleteFunc(found.work.remove, isStaged), checkOut: slices.DeleteFunc(found.work.checkOut, isStaged)}, nil
}

func (r *Repository) writeMergeNotes(edits []vcs.Edit) error {
	for _, edit := range edits {
		name := string(edit.Name)
		var err error
		switch {
		case !slices.Contains(mergeNotes(), name):
			err = fmt.Errorf("%q is no file of a merge", name)
		case len(edit.To) == 0:
			err = os.RemoveAll(r.own(name))
		default:
			err = files.Replace(r.own(name), edit.To, 0o666)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
