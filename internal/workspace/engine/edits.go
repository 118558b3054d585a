package engine

import (
	"context"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// An edit is a version of a file that no commit has, and that a request replaces.
type edit struct {
	file     string
	isStaged bool
	data     []byte
	slot     state.Slot
}

// uncommittedEdits lists the versions of Request.SaveEdits that would be nowhere after these changes.
func (l *layout) uncommittedEdits(ctx context.Context, changes []FileChange) []edit {
	var edits []edit
	for _, file := range slices.Compact(slices.Sorted(slices.Values(l.request.SaveEdits))) {
		var onDisk []byte
		if i := slices.IndexFunc(changes, func(change FileChange) bool { return change.Path == file }); i >= 0 {
			onDisk = changes[i].Old
		}
		known := []*journal.Content{{}, {Data: l.request.Files[file]}}
		if head := l.root.tree.at.Revision; head != "" {
			committed, _ := l.Repo.ReadFile(ctx, head, file)
			known = append(known, &journal.Content{Data: committed})
		}
		for _, version := range []edit{{data: onDisk}, {data: l.request.Restaged[file], isStaged: true}} {
			if content := (&journal.Content{Data: version.data}); !slices.ContainsFunc(known, content.Same) {
				version.file, version.slot = file, state.NewSlot(state.Saved, state.ID(path.Base(file)))
				edits, known = append(edits, version), append(known, content)
			}
		}
	}
	return edits
}

// applySavingEdits is apply with a copy of each edit, which outlasts the log of operations.
func (l *layout) applySavingEdits(ctx context.Context, changes []FileChange) (err error) {
	edits := l.uncommittedEdits(ctx, changes)
	for _, e := range edits {
		if err == nil {
			err = l.StateDoor().ReplaceDurably(string(e.slot), e.data, 0o600)
		}
	}
	if err == nil {
		err = l.apply(ctx, changes)
	}
	for _, e := range edits {
		if err != nil && !l.operation.IsHalfDone() {
			_ = l.StateDoor().Remove(string(e.slot))
		} else {
			l.Warn(l.sayEdit(e) + " is saved as " + relpath.Between(l.Cwd, l.State.SlotPath(e.slot)))
		}
	}
	return err
}

func (l *layout) forecastEdits(ctx context.Context) {
	changes, _ := l.fileChanges()
	for _, e := range l.uncommittedEdits(ctx, changes) {
		l.Warn(l.sayEdit(e) + " would be saved")
	}
}

func (l *layout) sayEdit(e edit) string {
	if e.isStaged {
		return "your staged version of " + l.FromCwd(e.file)
	}
	return "your uncommitted version of " + l.FromCwd(e.file)
}
