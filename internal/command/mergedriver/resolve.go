package mergedriver

import (
	"bytes"
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/lostpins"
	"github.com/scmproj/git-scmproj/merge"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A Resolution says what became of a conflict in the snapshot.
type Resolution struct {
	Report
	// Resolved is false when there was no conflict.
	Resolved bool `json:"resolved"`
	// ByUser is set when the user had edited the conflict away, so that the file was only staged.
	ByUser bool `json:"byUser"`
}

// Resolve merges a snapshot that a merge without the driver left in conflict, letting our pins win, and
// stages it. It works while project.cfg is in conflict too.
func Resolve(ctx context.Context, w *engine.Writer, dryRun bool) (*Resolution, error) {
	file := w.FromCwd(meta.SnapshotPath)
	onDisk, err := w.ReadFile(ctx, meta.SnapshotPath)
	if err != nil {
		return nil, err
	}
	var sides *vcs.Sides
	if w.Repo != nil {
		if sides, err = w.Repo.Conflict(ctx, meta.SnapshotPath); err != nil {
			return nil, err
		}
	}
	resolution := &Resolution{Report: Report{DryRun: dryRun, Files: []engine.FileChange{}, Dropped: []LostPin{}}}
	_, invalid := snapshot.Parse(file, onDisk)
	if sides == nil {
		if errors.Is(invalid, snapshot.ErrConflict) {
			return nil, refusal.New(file+" has conflict markers, but the versions that were merged are gone", withoutSides(w))
		}
		return resolution, invalid
	}
	resolution.Resolved = true
	resolution.ByUser = invalid == nil && onDisk != nil && !bytes.Equal(onDisk, sides.This) && !bytes.Equal(onDisk, sides.Other)
	if !resolution.ByUser {
		if err := resolution.mergeSides(ctx, w, sides, onDisk); err != nil {
			return nil, err
		}
	}
	if dryRun {
		return resolution, nil
	}
	return resolution, w.RecordCommit(ctx, ".", vcs.CommitterOf(w.Repo), "", func() error { return vcs.CommitterOf(w.Repo).Stage(ctx, meta.SnapshotPath) })
}

// withoutSides is the advice for conflict markers in a snapshot that is marked as resolved.
func withoutSides(w *engine.Writer) string {
	const edit = "edit the file: delete the markers, and keep one line for each component"
	if w.Repo == nil || w.Repo.Kind() != meta.Git {
		return edit
	}
	return "if you have just run git add, this brings them back: " + w.GitInRoot("checkout --merge -- "+meta.SnapshotPath) + "\nelse " + edit
}

func (r *Resolution) mergeSides(ctx context.Context, w *engine.Writer, sides *vcs.Sides, onDisk []byte) error {
	// Without project.cfg only the style and the paths in the advice are unknown.
	project, _ := readMergingProject(ctx, w.Workspace)
	result, err := merge.Snapshot(sides.Base, sides.This, sides.Other, merge.Options{Style: project.config.SnapshotStyle})
	if err != nil {
		return refusal.New("one version of the snapshot does not parse: "+withoutFix(err),
			"edit "+w.FromCwd(meta.SnapshotPath)+" so that it has one line for each component, then run this again")
	}
	if len(result.Data) == 0 && (sides.This == nil || sides.Other == nil) {
		result.Data = nil
	}
	r.Files = []engine.FileChange{engine.NewFileChange(meta.SnapshotPath, onDisk, result.Data)}
	if r.Dropped = project.lostPins(ctx, result.Settled); r.DryRun {
		return nil
	}
	if err := w.RecordNote(w.Repo, lostpins.FileName, func() error { return project.record(ctx, r.Dropped) }); err != nil {
		return err
	}
	return w.WriteFiles(ctx, r.Files...)
}
