package git

import (
	"bytes"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// PlanHalt returns the edits that show a halt in the tree, whose HEAD is h.Onto.
func (r *Repository) PlanHalt(ctx context.Context, h *vcs.Halt) (Edits, error) {
	diff, err := r.treeDiff(ctx, h.Onto, h.Files)
	if err != nil {
		return Edits{}, err
	}
	wanted, err := r.asCommitted(ctx, h.Files, append(slices.Collect(maps.Keys(diff)), h.Paths()...))
	for path, entries := range h.Conflicts {
		state := wanted[path]
		state.Index = entries
		wanted[path] = state
	}
	if err != nil {
		return Edits{}, err
	}
	return r.planEdits(ctx, wanted)
}

// PathsOf lists, in order, the paths that PlanHalt changes.
func (r *Repository) PathsOf(ctx context.Context, h *vcs.Halt) ([]string, error) {
	paths, err := r.ChangedPaths(ctx, h.Onto, h.Files)
	return sortedSet(append(paths, h.Paths()...)), err
}

// Resolution reads what the user has staged or committed in a halted tree. The index must have no conflict.
func (r *Repository) Resolution(ctx context.Context, h *vcs.Halt) (vcs.Resolution, error) {
	resolution := vcs.Resolution{Files: map[string]string{}}
	head, err := r.ref(ctx, "HEAD")
	if err != nil {
		return resolution, err
	}
	settled, err := r.ownIndex().commit(ctx, h.Subject, head)
	if err != nil {
		return resolution, err
	}
	changed, err := r.ChangedPaths(ctx, h.Files, settled)
	if err != nil {
		return resolution, err
	}
	states, err := r.asCommitted(ctx, settled, append(changed, h.Paths()...))
	if err != nil {
		return resolution, err
	}
	for path, state := range states {
		// A component's gitlink is worked out anew, from what was settled in that.
		if !r.holdsComponents() || !isSubmodule(parseEntries(state.Index)[0]) || h.Conflicts[path] != "" {
			resolution.Files[path] = state.Index
		}
	}
	if head != h.Onto {
		messages, err := r.run(ctx, "log", "--reverse", "--no-show-signature", "--encoding=UTF-8", "--format=%B", string(head), "^"+string(h.Onto), "--")
		resolution.Message = strings.TrimSpace(messages)
		return resolution, err
	}
	return resolution, nil
}

// StillMarked lists the paths of a halt's conflicts whose files have conflict markers.
func (r *Repository) StillMarked(h *vcs.Halt) []string {
	return slices.DeleteFunc(h.Paths(), func(path string) bool {
		data, _ := files.ReadUnlinked(r.file(path))
		data = append([]byte("\n"), data...)
		return !bytes.Contains(data, []byte("\n<<<<<<< ")) || !bytes.Contains(data, []byte("\n>>>>>>> "))
	})
}
