package git

import (
	"cmp"
	"context"
	"encoding/hex"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Each file is written whole and then renamed into place. So whenever edits are cut short, a path is as it was
// or as it is to be, and anything else is the user's doing.

// ApplyEdits makes the edits, or returns a *vcs.OutdatedError if a path or HEAD is not as they were planned on.
func (r *Repository) ApplyEdits(ctx context.Context, e Edits) error {
	due, obstacles, err := r.dueEdits(ctx, e)
	if err != nil {
		return err
	}
	if len(obstacles) > 0 {
		return workedIn(obstacles)
	}
	if err := r.keep(ctx, e.Holder); err != nil {
		return err
	}
	return r.writeEdits(ctx, due)
}

// EditObstacles lists what keeps ApplyEdits from making them.
func (r *Repository) EditObstacles(ctx context.Context, e Edits) ([]vcs.Obstacle, error) {
	_, obstacles, err := r.dueEdits(ctx, e)
	return obstacles, cmp.Or(r.checkKept(ctx, e.Holder), err)
}

// RevertEdits takes back edits that were finished, cut short or never begun. A path that the user has changed
// since stays. What it held before is then saved, and the error is a *vcs.SavedInsteadError.
func (r *Repository) RevertEdits(ctx context.Context, e Edits) error {
	due, obstacles, err := r.dueEdits(ctx, e.Reversed())
	if err == nil {
		err = r.writeEdits(ctx, due)
	}
	if err != nil || len(obstacles) == 0 {
		return err
	}
	inIndex, onDisk := map[string]version{}, map[string]version{}
	for _, file := range e.Files {
		if slices.ContainsFunc(obstacles, func(o vcs.Obstacle) bool { return o.Path == "" || o.Path == file.Path }) {
			inIndex[file.Path], onDisk[file.Path] = parseEntries(file.From.Index)[0], file.From.onDisk()
		}
	}
	saved, err := r.saveVersions(ctx, inIndex, onDisk, "")
	return cmp.Or[error](err, &vcs.SavedInsteadError{Saved: saved})
}

// dueEdits returns the edits of the paths that are not yet as they are to be, with From as they are now.
func (r *Repository) dueEdits(ctx context.Context, e Edits) (due []FileEdit, obstacles []vcs.Obstacle, err error) {
	at, err := r.Position(ctx)
	if err != nil {
		return nil, nil, err
	}
	if at.Revision != e.Head {
		return nil, []vcs.Obstacle{vcs.OtherHead(at, vcs.Position{Revision: e.Head, Branch: at.Branch})}, nil
	}
	config, err := r.config(ctx)
	if err != nil {
		return nil, nil, err
	}
	index, err := r.index(ctx)
	if err != nil {
		return nil, nil, err
	}
	disk := r.disk()
	for _, file := range e.Files {
		raw, err := disk.rawVersion(file.Path, idSize(config))
		if err != nil {
			return nil, nil, err
		}
		isAs := func(state FileState) bool { return r.isWrittenAs(ctx, file.Path, raw, state, trustsModes(config)) }
		entries := string(describeEntries(index.Find(file.Path)))
		// Marking an entry as one to be added takes a second step.
		isHalfMarked := entries == "" && (file.From.Index == intentToAdd || file.To.Index == intentToAdd)
		isWritten := isAs(file.To)
		switch others := e.stagedInTheWayOf(index, file); {
		case len(others) > 0:
			if !slices.ContainsFunc(obstacles, func(o vcs.Obstacle) bool { return o.Path == others[0] }) {
				obstacles = append(obstacles, stagedSince(others[0]))
			}
			continue
		case entries != file.From.Index && entries != file.To.Index && !isHalfMarked:
			obstacles = append(obstacles, stagedSince(file.Path))
			continue
		case isWritten:
			file.From = file.To
		case !isAs(file.From), len(e.inTheWayOf(disk, file)) > 0:
			obstacles = append(obstacles, vcs.Edited(file.Path))
			continue
		default:
			file.From = FileState{Blob: raw.ID, Mode: raw.Mode}
		}
		if file.From.Index = entries; !isWritten || entries != file.To.Index {
			due = append(due, file)
		}
	}
	return due, obstacles, ctx.Err()
}

// isWrittenAs reports whether a file, whose bytes are raw, is just what writing that state leaves.
func (r *Repository) isWrittenAs(ctx context.Context, path string, raw version, state FileState, trustsModes bool) bool {
	switch {
	case raw.Mode != state.Mode && trustsModes:
		return false
	case raw.ID == state.Blob || raw.ID == "" || !state.IsFiltered:
		return raw.ID == state.Blob
	}
	written, err := r.exec(ctx, call{Args: []string{"cat-file", "--filters", "--path=" + path, string(state.Blob)}})
	return err == nil && hex.EncodeToString(hashBlob(written.Stdout, len(raw.ID)/2)) == string(raw.ID)
}

func (r *Repository) writeEdits(ctx context.Context, due []FileEdit) error {
	if len(due) == 0 {
		return nil
	}
	var gone []string
	var restaged []vcs.Edit
	written, marked := map[string]FileState{}, map[string]marks{}
	for _, file := range due {
		restaged = append(restaged, vcs.Edit{Name: []byte(file.Path), From: []byte(file.From.Index), To: []byte(file.To.Index)})
		marked[file.Path] = marks{inIndex: file.To.Marks}
		switch {
		case file.To.Blob == "":
			gone = append(gone, file.Path)
		case file.To.onDisk() != file.From.onDisk() || file.To.IsFiltered != file.From.IsFiltered:
			written[file.Path] = file.To
		}
	}
	if err := r.replaceFiles(ctx, gone, written); err != nil {
		return err
	}
	if err := r.restage(ctx, restaged); err != nil {
		return err
	}
	if err := r.setMarks(ctx, marked); err != nil {
		return err
	}
	// The new entries lack the files' sizes and times, without which git takes them for changed.
	_, err := r.unhooked().run(ctx, "update-index", "-q", "--unmerged", "--ignore-missing", "--ignore-submodules", "--refresh")
	if answeredNo(err) {
		return nil
	}
	return err
}

// replaceFiles writes all that is new in the git directory, before it touches the tree.
func (r *Repository) replaceFiles(ctx context.Context, gone []string, written map[string]FileState) error {
	stage := files.Door{Root: r.own("scmproj-files")}
	if err := os.RemoveAll(stage.Root); err != nil {
		return err
	}
	defer os.RemoveAll(stage.Root)
	var rawNames []string
	var rawIDs []vcs.Revision
	filtered := map[string]version{}
	for path, state := range written {
		if state.IsFiltered {
			filtered[path] = state.onDisk()
		} else {
			rawNames, rawIDs = append(rawNames, path), append(rawIDs, state.Blob)
		}
	}
	err := r.StreamBlobs(ctx, rawIDs, func(i int, _ int64, content io.Reader) error {
		return writeRaw(stage, rawNames[i], written[rawNames[i]].Mode, written[rawNames[i]].Permissions, content)
	})
	if err := cmp.Or(err, r.checkOutBelow(ctx, stage.Root, filtered)); err != nil {
		return err
	}
	if err := r.removeFiles(gone); err != nil {
		return err
	}
	for _, path := range slices.Sorted(maps.Keys(written)) {
		r.door().RemoveEmpty(path)
		if err := stage.Move(path, r.door(), path); err != nil {
			return err
		}
	}
	return nil
}

// checkOutBelow writes versions below dir, with the filters and line ends that their paths have in the tree.
func (r *Repository) checkOutBelow(ctx context.Context, dir string, versions map[string]version) error {
	if len(versions) == 0 {
		return nil
	}
	return r.withIndexOf(ctx, "", func(index indexFile) error {
		if err := index.set(ctx, versions); err != nil {
			return err
		}
		write := index.call(nil, "checkout-index", "--all", "--prefix="+filepath.ToSlash(dir)+"/")
		_, err := r.unhooked().execDownloading(ctx, write)
		return err
	})
}
